(** [horner_table_place], [horner_terms_set] and the kernel [horner], operation by operation.
    A polynomial is its constant term and the list of the others. *)

From Coq Require Export List.
From Flocq Require Import BinarySingleNaN.
From Knotary Require Export BallModel.

Notation KERNEL_INFLATE M := (constant M 0x10000000001 (-40)).

Section Generic.
Context {T} (M : machine T).

Local Infix "+" := (fadd M).
Local Infix "*" := (fmul M).
Local Notation abs := (fabs M).

Definition term_of k a :=
  let roundings := constant M (4 * (k + 1) * (k + 5)) (-106) in
  Triple (high a) (low a) ((roundings * abs (high a) + bound a) * KERNEL_INFLATE M).

Fixpoint terms_from k coefficients :=
  match coefficients with
  | nil => nil
  | a :: others => term_of k a :: terms_from (Z.succ k) others
  end.

Fixpoint slope_from k slope coefficients :=
  match coefficients with
  | nil => slope
  | a :: others =>
      slope_from (Z.succ k) (slope + constant M k 0 * (abs (high a) + bound a)) others
  end.

Definition constant_term (zero : bool) a others :=
  let underflow := TWOFOLD_TINY M * (ONE M + slope_from 0 (ZERO M) (a :: others)) in
  Triple (high a) (low a) (bound (term_of 0 a) + (if zero then ZERO M else underflow)).

Definition horner_step s s_low sum term :=
  let product := high sum * s in
  let errors := product_error M (high sum) s + sum_error M product (high term) in
  let rest := fma M (high sum) s_low (errors + low term) in
  Triple (product + high term) (fma M (low sum) s rest) (fma M (bound sum) (abs s) (bound term)).

Fixpoint horner_loop s s_low term others :=
  match others with
  | nil => term
  | next :: others => horner_step s s_low (horner_loop s s_low next others) term
  end.

Definition horner_with zero centre scale x a others :=
  let s := (x + fneg M centre) * scale in
  let s_low := sum_error M x (fneg M centre) * scale in
  let sum := horner_loop s s_low (constant_term zero a others) (terms_from 1 others) in
  two_sum M (high sum) (low sum) (bound sum).

Definition centre_of left right := fdiv M left (constant M 2 0) + fdiv M right (constant M 2 0).

End Generic.

(** With [centre_of], this is [horner_table_place]. *)
Definition scale_of left right :=
  let width := fsub doubles right left in
  match width with
  | B754_finite _ m e _ =>
      if Bltb (constant doubles 1 (-900)) width && Bltb width (constant doubles 1 900)
      then constant doubles 1 (- (Zdigits radix2 (Zpos m) + e)) else NAN
  | _ => NAN
  end.

Definition horner centre scale x a others :=
  horner_with doubles (forallb (twofold_is_zero doubles) (a :: others)) centre scale x a others.
