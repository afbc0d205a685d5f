(** The quotient rule solves Leibniz's rule: with a small residual when it rounds, and so exactly
    on the reals, where it gives the derivatives of the quotient. *)

From Coq Require Import FunctionalExtensionality.
From Knotary Require Import Rounding Leibniz QuotientModel.

Notation rounded_whole r := (fun n => rnd r (INR n)).

Lemma quotient_rule_stable {T} (A : arithmetic T) whole p a w n k : (k <= n)%nat ->
  quotient_rule A whole p a w n k = quotient_rule A whole p a w k k.
Proof. induction 1 as [|n K IH]; [reflexivity|]. cbn. now rewrite (leb_correct _ _ K). Qed.

Lemma quotient_rule_step {T} (A : arithmetic T) whole p a w n k : (k <= n)%nat ->
  let r := quotient_rule A whole p a w n in
  r k = div A (remainder A whole a w r k (Nat.min k p)) (w O).
Proof.
  intros K r. unfold r at 1. rewrite quotient_rule_stable by exact K.
  destruct k as [|k]; [reflexivity|]. cbn [quotient_rule]. rewrite leb_correct_conv by lia. f_equal.
  generalize (Nat.min (S k) p). intros terms. induction terms as [|j IH]; [reflexivity|].
  cbn [remainder]. rewrite IH. unfold r.
  now rewrite (quotient_rule_stable _ _ _ _ _ n), (quotient_rule_stable _ _ _ _ _ k) by lia.
Qed.

Definition vanishes_between (p n : nat) (w : nat -> R) := forall i, (p < i <= n)%nat -> w i = 0.

Lemma later_terms p w f k : vanishes_between p k w ->
  (later w ** f) k = sum i to (Nat.min k p), INR (binomial k i) * later w i * f (k - i)%nat.
Proof.
  intros Z. rewrite leibniz_sum. destruct (le_lt_dec k p); [now rewrite Nat.min_l|].
  rewrite Nat.min_r, (tech2 _ p k) by lia. rewrite (sum_eq_R0 _ (k - S p)); [ring|].
  intros i I. cbn [later Nat.add]. rewrite Z by lia. ring.
Qed.

(** The rule leaves a small residual in w r = a. *)
Lemma quotient_rule_residual r p a w n k : w O <> 0 -> vanishes_between p n w -> (k <= n)%nat ->
  let y := quotient_rule (rounded r) (rounded_whole r) p a w n in
  Rabs ((w ** y) k - a k) <= (v r ^ (p + 4) - 1) * (Rabs (a k) + (later (sizes w) ** sizes y) k).
Proof.
  intros W Z K y.
  assert (Left : forall terms,
    let s := Rabs (a k)
             + (sum i to terms, INR (binomial k i) * later (sizes w) i * sizes y (k - i)%nat) in
    within (v r ^ (terms + 3) * s) s
           (a k - (sum i to terms, INR (binomial k i) * later w i * y (k - i)%nat))
           (remainder (rounded r) (rounded_whole r) a w y k terms)).
  { cbv zeta. induction terms as [|j IH].
    - pose proof (vk_ge_1 r 3). pose proof (Rabs_pos (a k)).
      eapply within_eq; [apply (within_exact (a k))|cbn [sum_f_R0 later Nat.add]; nra..].
    - set (c := INR (binomial k (S j))).
      assert (Term : near r 3 (- (c * w (S j) * y (k - S j)%nat))
                          (- rnd r (rnd r (rnd r c * w (S j)) * y (k - S j)%nat))).
      { assert (near r 3 (c * w (S j) * y (k - S j)%nat)
                     (rnd r (rnd r (rnd r c * w (S j)) * y (k - S j)%nat))) as (f & -> & F)
          by (eapply near_eq; [count_roundings|lia|reflexivity]).
        exists f. split; [ring|exact F]. }
      apply (fun H => near_eq r 3 (j + 3) _ _ _ H (Nat.le_add_l 3 j) eq_refl) in Term.
      apply near_within_abs in Term.
      rewrite Rabs_Ropp, !Rabs_mult, (Rabs_pos_eq c) in Term by apply pos_INR.
      eapply within_eq; [exact (within_rnd r _ _ _ _ (within_add _ _ _ _ _ _ _ _ IH Term))|..];
        rewrite tech5; cbn [later Nat.add pow]; unfold sizes, c; lra. }
  specialize (Left (Nat.min k p)). cbv zeta in Left.
  rewrite <- !later_terms in Left
    by (intros i I; unfold sizes; rewrite Z by lia; auto using Rabs_R0).
  apply (within_near r 1 _ _ _ _ (w O * y k)) in Left.
  - destruct (within_sizes _ _ _ _ Left) as [[S _] _], Left as [_ E]. rewrite leibniz_first.
    rewrite <- Rmult_assoc, <- pow_add in E.
    pose proof (vk_le r (1 + (Nat.min k p + 3)) (p + 4) ltac:(lia)).
    eapply Rle_trans; [|eapply Rle_trans; [exact E|nra]]. apply Req_le. f_equal. ring.
  - unfold y at 2. rewrite quotient_rule_step by exact K. cbn [div rounded_by].
    eapply near_eq; [count_roundings|lia|]. fold y. now field.
Qed.

Notation exact_over := (over reals INR).

Lemma over_is_quotient n f h k : h O <> 0 -> (k <= n)%nat -> (h ** exact_over n f h) k = f k.
Proof.
  intros H K. pose proof (quotient_rule_residual no_rounding n f h n k H) as E.
  replace (v no_rounding) with 1 in E by (unfold v; simpl; field). rewrite pow1 in E.
  specialize (E ltac:(intros i I; lia) K).
  change (quotient_rule _ _ n f h n) with (exact_over n f h) in E. split_Rabs; lra.
Qed.

Lemma times_is_product n f h k : (k <= n)%nat -> times reals INR n f h k = (f ** h) k.
Proof.
  intros K. unfold times. rewrite row_eq, leibniz_sum by exact K.
  enough (forall m f, total reals 0 m f = sum_f_R0 f m) as -> by reflexivity.
  intros m term. induction m as [|m IH]; simpl; congruence.
Qed.

Lemma over_step n f h k : (k <= n)%nat ->
  exact_over n f h k = (f k - (later h ** exact_over n f h) k) / h O.
Proof.
  intros K. unfold over at 1. rewrite quotient_rule_step, Nat.min_l, leibniz_sum by exact K.
  fold (exact_over n f h). cbn [div reals rounded_by]. f_equal.
  enough (forall r terms, remainder reals INR f h r k terms =
            f k - (sum i to terms, INR (binomial k i) * later h i * r (k - i)%nat)) by easy.
  induction terms as [|j IH]; [simpl; ring|]. cbn [remainder]. rewrite tech5, IH. simpl. ring.
Qed.

(** Entry 0 is a/w, and each further entry is the derivative of the one before. *)
Lemma quotient_rule_differentiates (a w : R -> nat -> R) x n k : w x O <> 0 -> (k < n)%nat ->
  (forall i, derivable_pt_lim (fun y => a y i) x (a x (S i))) ->
  (forall i, derivable_pt_lim (fun y => w y i) x (w x (S i))) ->
  derivable_pt_lim (fun y => exact_over n (a y) (w y) k) x (exact_over n (a x) (w x) (S k)).
Proof.
  intros W K Da Dw. induction k as [k IH] using lt_wf_ind.
  set (r y := exact_over n (a y) (w y)).
  (* Entry k depends only on earlier ones, so its tangent can stand in for it. *)
  set (g y i := if (i <? k)%nat then r y i else r x i + r x (S i) * (y - x)).
  assert (Here : g x = r x) by (extensionality i; unfold g; destruct (i <? k)%nat; ring).
  assert (Dg : forall i, (i <= k)%nat -> derivable_pt_lim (fun y => g y i) x (g x (S i))).
  { intros i I. rewrite Here. unfold g. destruct (Nat.ltb_spec i k); [apply IH; lia|].
    replace (r x (S i)) with (0 + r x (S i) * (1 - 0)) at 1 by ring.
    exact (derivable_pt_lim_plus _ _ _ _ _ (derivable_pt_lim_const _ _)
             (derivable_pt_lim_scal _ _ _ _ (derivable_pt_lim_minus _ _ _ _ _
                (derivable_pt_lim_id x) (derivable_pt_lim_const x x)))). }
  pose proof (derivable_pt_lim_div _ _ _ _ _
    (derivable_pt_lim_plus _ _ _ _ _
       (derivable_pt_lim_minus _ _ _ _ _ (Da k) (leibniz_is_derivative w g x k Dw Dg))
       (derivable_pt_lim_mult _ _ _ _ _ (Dw O) (Dg k (le_n k)))) (Dw O) W) as D.
  unfold div_fct, plus_fct, minus_fct, mult_fct, Rsqr in D. rewrite Here in D.
  unfold r in D. rewrite !over_is_quotient in D by (exact W || lia).
  match type of D with derivable_pt_lim ?f _ ?slope =>
    replace (exact_over n (a x) (w x) (S k)) with slope by (now field);
    replace (fun y => exact_over n (a y) (w y) k) with f; [exact D|] end.
  extensionality y. rewrite over_step, leibniz_first by lia. f_equal.
  enough ((later (w y) ** g y) k = (later (w y) ** exact_over n (a y) (w y)) k) by lra.
  rewrite !leibniz_sum. apply sum_eq. intros [|i] I; [simpl; ring|]. unfold g.
  destruct (Nat.ltb_spec (k - S i) k); [reflexivity|lia].
Qed.
