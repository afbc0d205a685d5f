(** Two failures, by computation. *)

From Coq Require Import Floats List.
From Knotary Require Import Binary64 Span.
Import ListNotations.

(** ** The form with 1 - rho loses all relative accuracy

    Degree 1 on [-1, 1], at the last double before 1. There x - t = 2 - 2^-53 rounds to 2, so rho
    is 1 and the first basis value is 0. Its true value, 2^-54, is a normal number, and the form
    with two factors finds it. *)

Definition knots := sequence [-1; -1; 1; 1]%float.
Definition x := 0x1.fffffffffffffp-1%float.

Theorem one_minus_rho_loses_everything :
  let t i := real (knots i) in
  span 1 t (real x) /\
  N 1 t (real x) 0 = / 2 ^ 54 /\
  real (cox_de_boor hardware 1 knots x 0) = / 2 ^ 54 /\
  real (cox_de_boor_rho hardware 1 knots x 0) = 0.
Proof.
  cbv zeta. split; [split|split; [|split]].
  - intros [|[|[|[|a]]]] [|[|[|[|b]]]] H; try lia; fractions; lra.
  - fractions. lra.
  - fractions. lra.
  - unfold N, piece. cbn [up Nat.eq_dec Nat.add]. unfold rise, fall. fractions. lra.
  - fractions. lra.
  - now fractions.
Qed.

(** ** Casciola's (6) breaks down on the semicircle

    Section 5 of the paper says that (6) holds with zero weights if 1 replaces them in the ratios
    and their terms are left out of the sum. On the Bezier knots of degree 2 with the weights
    1, 0, 1, at 0, the denominator of definition (2) is 1, but the first normalising sum is 0. *)

Definition bezier i := if (i <=? 2)%nat then 0 else 1.
Definition weight i := if (i =? 1)%nat then 0 else 1.
Definition without_zero_weight {T} (A : arithmetic T) i (X : T) :=
  if (i =? 1)%nat then Model.zero A else X.

Theorem casciola_6_breaks_down :
  spline 2 bezier 0 weight = 1 /\
  let X := casciola_6_terms reals 2 bezier 0 (fun _ => 1) 0 (fun _ => 1) in
  X 1%nat = 1 /\ total reals 1 1 (fun i => without_zero_weight reals i (X i)) = 0.
Proof.
  split.
  - unfold spline, N, piece, rise, fall, bezier, weight. simpl. lra.
  - unfold casciola_6_terms, without_zero_weight. simpl. rewrite !row_eq by lia.
    unfold join, Model.left, Model.right, width, bezier. simpl. lra.
Qed.

(** In binary64 all three basis values are then NaN; they should be 1, 0, 0. *)
Theorem casciola_6_gives_nan :
  let R := casciola_6_triangle hardware 2 (sequence [0; 0; 0; 1; 1; 1]%float) 0%float
                               (without_zero_weight hardware) (fun _ => 1%float) 2 in
  map (fun i => is_nan (R i)) [0; 1; 2]%nat = [true; true; true].
Proof. now vm_compute. Qed.
