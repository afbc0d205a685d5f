(** The operations of the fast reference. A model is written once over a [machine], in the order
    of the C code, and runs on rounded reals and on IEEE 754 binary64 numbers. *)

From Coq Require Export ZArith Reals Bool Lia Lra.
From Flocq Require Export Core.
From Flocq Require Import BinarySingleNaN.

Record machine (T : Type) := {
  constant : Z -> Z -> T; (** m 2^e *)
  fadd : T -> T -> T;
  fsub : T -> T -> T;
  fmul : T -> T -> T;
  fdiv : T -> T -> T;
  fma : T -> T -> T -> T;
  fneg : T -> T;
  fabs : T -> T;
  equal : T -> T -> bool;
  at_most : T -> T -> bool;
  finite : T -> bool
}.
Arguments constant {T}.
Arguments fadd {T}.
Arguments fsub {T}.
Arguments fmul {T}.
Arguments fdiv {T}.
Arguments fma {T}.
Arguments fneg {T}.
Arguments fabs {T}.
Arguments equal {T}.
Arguments at_most {T}.
Arguments finite {T}.

(** C's [twofold] and [triple]. *)
Record triple (T : Type) := Triple { high : T; low : T; bound : T }.
Arguments Triple {T}.
Arguments high {T}.
Arguments low {T}.
Arguments bound {T}.

(** The second result of [two_sum] and [lanes_two_sum]; the first is [fadd M a b]. *)
Definition sum_error {T} (M : machine T) a b :=
  let sum := fadd M a b in
  let b_part := fsub M sum a in
  fadd M (fsub M a (fsub M sum b_part)) (fsub M b b_part).

Definition product_error {T} (M : machine T) a b := fma M a b (fneg M (fmul M a b)).

(** Binary64 with gradual underflow and no overflow. *)
Definition is_double : R -> Prop := generic_format radix2 (FLT_exp (-1074) 53).
Definition RN : R -> R := round radix2 (FLT_exp (-1074) 53) ZnearestE.

Definition reals : machine R := {|
  constant m e := RN (IZR m * bpow radix2 e);
  fadd a b := RN (a + b);
  fsub a b := RN (a - b);
  fmul a b := RN (a * b);
  fdiv a b := RN (a / b);
  fma a b c := RN (a * b + c);
  fneg := Ropp;
  fabs := Rabs;
  equal := Req_bool;
  at_most := Rle_bool;
  finite _ := true
|}.

Definition double := binary_float 53 1024.

#[export] Instance precision_positive : Prec_gt_0 53 := eq_refl.
#[export] Instance precision_in_range : Prec_lt_emax 53 1024 := eq_refl.

Definition doubles : machine double := {|
  constant m e := binary_normalize 53 1024 _ _ mode_NE m e false;
  fadd := Bplus mode_NE;
  fsub := Bminus mode_NE;
  fmul := Bmult mode_NE;
  fdiv := Bdiv mode_NE;
  fma := Bfma mode_NE;
  fneg := Bopp;
  fabs := Babs;
  equal := Beqb;
  at_most := Bleb;
  finite := is_finite
|}.

(** Unfolds the operations of [reals], and the fields of explicit triples. *)
Ltac on_reals :=
  cbn [reals constant fadd fsub fmul fdiv fma fneg fabs equal at_most finite high low bound] in *.
