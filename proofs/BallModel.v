(** src/number/twofold.h and src/evaluate/kernels/balls.h, operation by operation. What has no
    branch is written over any machine; the C functions themselves are on IEEE numbers. *)

From Flocq Require Import BinarySingleNaN.
From Knotary Require Export Machine.

Notation ZERO M := (constant M 0 0).
Notation ONE M := (constant M 1 0).
Notation TWOFOLD_U M := (constant M 1 (-53)).
Notation TWOFOLD_INFLATE M := (constant M 0x1000000000001 (-48)).
Notation TWOFOLD_TINY M := (constant M 1 (-1021)).

Section Generic.
Context {T} (M : machine T).

Local Infix "+" := (fadd M).
Local Infix "-" := (fsub M).
Local Infix "*" := (fmul M).
Local Infix "/" := (fdiv M).
Local Notation abs := (fabs M).

Definition two_sum a b radius := Triple (a + b) (sum_error M a b) radius.
Definition point a := Triple a (ZERO M) (ZERO M).
Definition twofold_neg a := Triple (fneg M (high a)) (fneg M (low a)) (bound a).
Definition twofold_is_zero a := equal M (high a) (ZERO M) && equal M (bound a) (ZERO M).

Definition add_with (lows_cancel : bool) a b :=
  let lows := low a + low b in
  let rest := sum_error M (high a) (high b) + lows in
  let rounded := if lows_cancel then ZERO M else abs lows + abs rest in
  two_sum (high a + high b) rest ((bound a + bound b + TWOFOLD_U M * rounded) * TWOFOLD_INFLATE M).

Definition mul_with tiny a b :=
  let product := high a * high b in
  let rest := product_error M (high a) (high b) + (high a * low b + low a * high b) in
  two_sum product rest
    ((constant M 1 (-103) * abs product + abs (high a) * bound b
      + (abs (high b) + bound b) * bound a) * TWOFOLD_INFLATE M + tiny).

Definition least_of b := abs (high b) * constant M 0x3ffffffffffff (-50) - bound b.
Definition is_narrow b := at_most M (bound b) (constant M 1 (-2) * abs (high b)).

(** The end of a division by [b], given a first quotient and the ball of its remainder. *)
Definition div_with least first rest b :=
  let second := high rest / high b in
  let missed :=
    constant M 3 (-53) * abs (high rest) + bound rest + abs second * bound b + TWOFOLD_TINY M in
  two_sum first second (missed / least * TWOFOLD_INFLATE M + TWOFOLD_TINY M).

Definition reach a := (bound a + constant M 1 (-52) * abs (low a)) * TWOFOLD_INFLATE M.
Definition lower a := high a + (low a - reach a).
Definition upper a := high a + (low a + reach a).

Definition step a :=
  constant M 1 (-51) *
  (if at_most M (abs (lower a)) (abs (upper a)) then abs (upper a) else abs (lower a)).

End Generic.

Local Notation D := doubles.
Definition NAN : double := B754_nan.

(** Also the kernels' [ball_add]. *)
Definition twofold_add a b := add_with D (equal D (fadd D (low a) (low b)) (ZERO D)) a b.

Definition twofold_mul a b :=
  if twofold_is_zero D a || twofold_is_zero D b then point D (ZERO D)
  else mul_with D (TWOFOLD_TINY D) a b.

Definition twofold_div a b :=
  if is_narrow D b && at_most D (TWOFOLD_TINY D) (least_of D b) && finite D (high b) then
    if twofold_is_zero D a then a else
    let first := fdiv D (high a) (high b) in
    div_with D (least_of D b) first (twofold_add a (twofold_mul (point D (fneg D first)) b)) b
  else Triple NAN NAN NAN.

Definition ball_mul a b :=
  let size c := fadd D (fabs D (high c)) (bound c) in
  let smaller := if Bltb (size a) (size b) then size a else size b in
  mul_with D (if equal D smaller (ZERO D) then ZERO D else TWOFOLD_TINY D) a b.

Definition ball_invert b :=
  let least := if is_narrow D b then least_of D b else ZERO D in
  let first := if at_most D (TWOFOLD_TINY D) least then fdiv D (ONE D) (high b) else NAN in
  div_with D least first (twofold_add (point D (ONE D)) (ball_mul (point D (fneg D first)) b)) b.

Definition ball_subtract out factor a b :=
  let term := ball_mul a b in
  let term := if equal D factor (ONE D) then term else ball_mul (point D factor) term in
  twofold_add out (twofold_neg D term).

(** The rounding tests give [None] where the C code gives false, or NaN. *)
Definition round_ball a :=
  if equal D (fsub D (upper D a) (lower D a)) (ZERO D)
  then Some (fadd D (lower D a) (B754_zero false)) else None.

Section Format.
Context (prec emax : Z) {Hprec : Prec_gt_0 prec} {Hmax : Prec_lt_emax prec emax}.

Definition convert {p e} (y : binary_float p e) : binary_float prec emax :=
  match y with
  | B754_zero s => B754_zero s
  | B754_infinity s => B754_infinity s
  | B754_nan => B754_nan
  | B754_finite s m e _ => binary_normalize prec emax _ _ mode_NE (cond_Zopp s (Zpos m)) e s
  end.

Definition verdict a (below above : binary_float prec emax) :=
  if Beqb below above && is_finite below &&
     (negb (Beqb below (B754_zero false)) || twofold_is_zero D a)
  then Some (Bplus mode_NE below (B754_zero false)) else None.

Definition twofold_round_narrow a :=
  verdict a (convert (fsub D (lower D a) (step D a))) (convert (fadd D (upper D a) (step D a))).

End Format.

Definition twofold_round a := verdict 53 1024 a (lower D a) (upper D a).
