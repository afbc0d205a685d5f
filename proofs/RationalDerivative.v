(** Every derivative of a rational curve, by any kernel and the quotient rule, meets the grades. *)

From Knotary Require Import Grades Leibniz QuotientModel QuotientRule QuotientError.

(** The derivatives of the numerator or the denominator, by [f] of their coefficients. *)
Definition by_order {T} (f : list (axis T) -> (list nat -> T) -> T) p t x (c : nat -> T) j :=
  f [Axis p j t x] (fun i => c (hd O i)).

Definition rational_derivative {T} (A : extended T) s p t x (w c : nat -> T) n :=
  let computed d := row n (by_order (tensor A s) p t x d) in
  quotient_rule A (whole A) p (computed (fun i => mul A (w i) (c i))) (computed w) n n.

Section RationalDerivative.
Variables (p : nat) (t w c : nat -> R).

Let wc i := w i * c i.

(** Orders 0 .. n of the curve. The weights may have any signs. *)
Definition rational_value n x :=
  exact_over n (by_order tensor_value p t x wc) (by_order tensor_value p t x w).

Theorem rational_value_is_derivative x0 x n k : span p t x0 ->
  by_order tensor_value p t x w 0 <> 0 -> (k < n)%nat ->
  derivable_pt_lim (fun y => rational_value n y k) x (rational_value n x (S k)).
Proof.
  intros Span W K.
  apply (quotient_rule_differentiates (fun y => by_order tensor_value p t y wc)
                                      (fun y => by_order tensor_value p t y w)); auto;
    intros i; exact (tensor_value_is_derivative [] p i t x0 x [] _ Span).
Qed.

Lemma computed_past_degree r s x d j : (p < j)%nat ->
  by_order (tensor (extended_by (rnd r)) s) p t x d j = 0.
Proof.
  intros J. unfold by_order. cbn [tensor degree]. generalize (row p (fun i => d (hd O [i]))).
  assert (Points : forall curve q u e, (q < j)%nat ->
                     point_derivative (extended_by (rnd r)) curve j q u x e = 0).
  { clear J. induction j as [|i IH]; intros curve [|q] u e Q; try lia; [reflexivity|].
    apply IH. lia. }
  intros e. destruct s; cbn [along degree order knots parameter];
    rewrite ?(proj2 (Nat.ltb_lt p j) J); auto.
Qed.

(** With K and the scale S or M of the grades, wherever they do not call the denominator lost. *)
Theorem rational_derivative_error r s x n : span p t x ->
  let K := allowed_roundings p true in
  let value := by_order tensor_value p t x in
  let scale := by_order (tensor_scale (against s)) p t x in
  gamma (u r) K * scale w O < Rabs (value w O) ->
  error_bound (u r) K
    (quotient_scale reals INR Rabs n (gamma (u r) K) (value wc) (value w) (scale wc) (scale w) n)
    (rational_value n x n) (rational_derivative (extended_by (rnd r)) s p t x w c n).
Proof.
  intros Span K value scale Condition.
  apply (quotient_derivative_error r p n (slope s * p + offset s + 0 + 1)); [..|exact Condition].
  - unfold K, allowed_roundings. destruct s; cbn [slope offset]; lia.
  - intros j J. rewrite row_eq by exact J.
    apply (tensor_within r s [Axis p j t x] 1); [auto|]. intros i.
    cbn [basic extended_by]. now by_counting.
  - intros j J. rewrite row_eq by exact J.
    apply (tensor_within r s [Axis p j t x] 1); [auto|]. intros i. now by_counting.
  - intros j J. rewrite row_eq by lia. apply computed_past_degree. lia.
Qed.

End RationalDerivative.
