(** The theorems on derivatives of quotients, with every hypothesis discharged, on the spline of
    Examples.v. *)

From Knotary Require Import Grades Examples RationalDerivative.

Lemma the_denominator : by_order tensor_value 2 t x w 0 = 53 / 64.
Proof.
  cbv -[IZR Rplus Rminus Rmult Rdiv Rinv Ropp INR]. simpl. lra.
Qed.

Example second_derivative := rational_value_is_derivative 2 t w c x x 3 1 in_span
  ltac:(rewrite the_denominator; lra) ltac:(lia).

Lemma its_scale : by_order (tensor_scale Componentwise) 2 t x w 0 = 53 / 64.
Proof.
  rewrite <- the_denominator. unfold by_order, tensor_scale, tensor_value. cbn [contract].
  apply sum_eq. intros i I. rewrite Rabs_pos_eq; [reflexivity|]. left. now apply weights.
Qed.

Example third_derivative := rational_derivative_error 2 t w c r Boor x 3 in_span
  ltac:(cbn [against]; rewrite the_denominator, its_scale, Rabs_pos_eq by lra; unfold gamma; small)
  ltac:(small).
