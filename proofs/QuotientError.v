(** The rounding error of every derivative of a quotient, against the grades' first-order scale. *)

From Knotary Require Import Rounding Leibniz QuotientModel QuotientRule.

Section QuotientError.

(** Up to order [n], [a'] and [w'] miss the derivatives [a] and [w] by [e1] times their scales. *)
Variables (r : rounding) (p n : nat) (e1 g : R) (a w ma mw a' w' : nat -> R).

Let h := v r ^ (p + 4) - 1.
Let alpha := e1 + h + e1 * h.
Let da k := a' k - a k.
Let dw k := w' k - w k.

Hypothesis Sizes : below n a ma /\ below n w mw.
Hypothesis Errors : below n da (fun k => e1 * ma k) /\ below n dw (fun k => e1 * mw k).
Hypothesis Degree : vanishes_between p n w'.
Hypothesis Budget : 0 <= e1 /\ alpha + h <= g.
Hypothesis Condition : g * mw O < Rabs (w O).

Let x := exact_over n a w.
Let q := exact_over n unity w.
Let xq := exact_over n x w.
Let y := quotient_rule (rounded r) (rounded_whole r) p a' w' n.
Let e k := y k - x k.
Let rule := later (sizes w) ** sizes x.
Let through_a := sizes q ** (fun k => ma k + rule k).
Let through_w := mw ** sizes xq.
Let growth := sizes q ** mw.
Let M := quotient_scale reals INR Rabs n g a w ma mw.

Lemma constants : 0 <= h /\ 0 <= e1 <= alpha /\ h <= alpha <= g.
Proof. pose proof (vk_ge_1 r (p + 4)). unfold alpha, h in *. nra. Qed.

Lemma scales_nonnegative : nonnegative n ma /\ nonnegative n mw.
Proof. split; eapply below_nonnegative, Sizes. Qed.

Lemma divisors : w O <> 0 /\ w' O <> 0 /\ 0 <= growth O /\ g * growth O < 1.
Proof.
  pose proof constants. pose proof (proj2 scales_nonnegative O ltac:(lia)).
  pose proof (proj2 Errors O ltac:(lia)) as E. unfold dw in E.
  assert (e1 * mw O <= g * mw O) by nra.
  assert (W : w O <> 0) by (split_Rabs; lra). do 2 (split; [split_Rabs; lra|]).
  pose proof (over_is_quotient n unity w O W ltac:(lia)) as Q. fold q in Q.
  apply (f_equal Rabs) in Q. cbn [leibniz unity] in Q. rewrite Rabs_mult, Rabs_R1 in Q.
  unfold growth, sizes. cbn [leibniz]. pose proof (Rabs_pos (q O)). pose proof (Rabs_pos (w O)).
  assert (0 < Rabs (q O)) by nra. nra.
Qed.

Lemma divided f k : (k <= n)%nat -> (q ** (w ** f)) k = f k.
Proof.
  intros K. rewrite <- leibniz_assoc, <- (leibniz_unity f). apply leibniz_ext; [|easy].
  intros. rewrite leibniz_comm. apply over_is_quotient; [apply divisors|lia].
Qed.

Lemma parts_nonnegative :
  nonnegative n rule /\ nonnegative n through_a /\ nonnegative n through_w /\ nonnegative n growth.
Proof.
  destruct scales_nonnegative as [A W].
  assert (S : forall f, nonnegative n (sizes f)) by (intros f k _; apply Rabs_pos).
  assert (Rule : nonnegative n rule).
  { apply leibniz_nonnegative, S. intros [|k] K; [apply Rle_refl|now apply S]. }
  repeat split; try apply leibniz_nonnegative; auto.
  - intros [|k] K; [apply Rle_refl|now apply S].
  - intros k K. specialize (A k K). specialize (Rule k K). lra.
Qed.

Lemma scale_equation k : (k <= n)%nat -> M k = through_a k + through_w k + g * (growth ** M) k.
Proof.
  intros K.
  assert (First : first_order_scale reals INR Rabs n a w ma mw k = through_a k + through_w k).
  { unfold first_order_scale. cbn [add rounded_by reals]. rewrite !times_is_product by exact K.
    f_equal. apply leibniz_ext; [easy|]. intros. now rewrite times_is_product by lia. }
  rewrite <- First. set (divisor k := unity k - g * times reals INR n (sizes q) mw k).
  rewrite <- (over_is_quotient n (first_order_scale _ _ _ _ _ _ _ _) divisor k); [|..|exact K].
  - change (exact_over n _ divisor) with M.
    rewrite (leibniz_left 1 (- g) unity growth divisor), leibniz_unity; [ring|].
    intros. unfold divisor, growth. rewrite times_is_product by lia. ring.
  - pose proof divisors. unfold divisor, growth in *. rewrite times_is_product by lia.
    cbn [unity]. lra.
Qed.

Lemma value_below_scale : below n x M.
Proof.
  destruct parts_nonnegative as (_ & A & W & G). pose proof constants. pose proof divisors.
  assert (Positive : nonnegative n M).
  { intros k K. enough (- M k <= 0) by lra.
    apply (contraction n g growth (fun k => - M k)); try easy; [lra|]. intros i I.
    rewrite (leibniz_right (-1) 0 M M) by (intros; ring).
    pose proof (scale_equation i I). specialize (A i I). specialize (W i I). lra. }
  intros k K. rewrite scale_equation, <- (over_is_quotient n x w k) by easy.
  pose proof (leibniz_below n _ _ _ _ (proj2 Sizes) (below_sizes n xq) k K).
  pose proof (leibniz_nonnegative n _ _ G Positive k K). specialize (A k K).
  unfold through_w. fold xq. nra.
Qed.

(** All that perturbs w e, but for dw x, whose signs matter. *)
Let s k := ((w' ** y) k - a' k) + da k - (dw ** e) k.

Lemma error_equation k : (k <= n)%nat -> e k = (q ** s) k - (dw ** xq) k.
Proof.
  intros K. pose proof divisors.
  rewrite <- (divided e), <- (divided (dw ** xq)) by exact K.
  rewrite (leibniz_right 1 (-1) s (w ** (dw ** xq)) (w ** e)); [ring|].
  intros i I. rewrite <- (leibniz_assoc w), (leibniz_ext i (w ** dw) xq (dw ** w) xq),
    leibniz_assoc, (leibniz_ext i dw (w ** xq) dw x)
    by (intros; auto using leibniz_comm; apply over_is_quotient; easy || lia).
  unfold s. rewrite (leibniz_left 1 1 w dw w'), !(leibniz_right 1 1 x e y)
    by (intros; unfold dw, e; ring).
  unfold x at 1. rewrite over_is_quotient by (easy || lia). unfold da. ring.
Qed.

Let z k := h * e1 * M k + alpha * sizes e k.

Lemma perturbation_below : below n s (fun k => alpha * (ma k + rule k) + (mw ** z) k).
Proof.
  intros k K. pose proof constants as C. destruct Sizes as [A W], Errors as [DA DW].
  pose proof (quotient_rule_residual r p a' w' n k ltac:(apply divisors) Degree K) as Residual.
  cbv zeta in Residual. fold y h in Residual.
  assert (Terms : (later (sizes w') ** sizes y) k
                  <= rule k + e1 * (mw ** M) k + (1 + e1) * (mw ** sizes e) k).
  { unfold rule. rewrite !leibniz_sum, <- !sum_scale, <- !sum_plus. apply sum_Rle. intros i I.
    pose proof (value_below_scale (k - i)%nat ltac:(lia)) as X.
    pose proof (W i ltac:(lia)) as Wi. pose proof (DW i ltac:(lia)) as DWi. unfold dw in DWi.
    pose proof (Rabs_pos (w i)). pose proof (Rabs_pos (x (k - i)%nat)).
    pose proof (Rabs_pos (e (k - i)%nat)). assert (0 <= e1 * mw i) by nra.
    assert (L : 0 <= later (sizes w) i <= mw i /\
                0 <= later (sizes w') i <= later (sizes w) i + e1 * mw i).
    { destruct i; unfold later, sizes; [lra|]. clear - Wi DWi. split_Rabs; lra. }
    assert (Y : 0 <= sizes y (k - i)%nat <= sizes x (k - i)%nat + sizes e (k - i)%nat).
    { unfold sizes, e. clear. split_Rabs; lra. }
    rewrite !(Rmult_assoc (INR _)). pose proof (pos_INR (binomial k i)).
    enough (later (sizes w') i * sizes y (k - i)%nat
            <= later (sizes w) i * sizes x (k - i)%nat + e1 * mw i * M (k - i)%nat
               + (1 + e1) * mw i * sizes e (k - i)%nat) by nra.
    eapply Rle_trans; [apply Rmult_le_compat; [apply L|apply Y|apply L|apply Y]|].
    change (Rabs (x ?i)) with (sizes x i) in *. change (Rabs (e ?i)) with (sizes e i) in *.
    clear Residual Y. nra. }
  pose proof (leibniz_below n _ _ _ _ DW (below_sizes n e) k K) as Cross.
  rewrite (leibniz_left e1 0 mw mw (fun k => e1 * mw k)) in Cross by (intros; ring).
  rewrite (leibniz_right (h * e1) alpha M (sizes e) z) by easy.
  assert (Top : Rabs (a' k) <= (1 + e1) * ma k).
  { specialize (A k K). specialize (DA k K). unfold da in DA. clear - A DA. split_Rabs; lra. }
  assert (Rabs (s k) <= Rabs ((w' ** y) k - a' k) + Rabs (da k) + Rabs ((dw ** e) k)).
  { unfold s. clear. split_Rabs; lra. }
  pose proof (proj1 parts_nonnegative k K). specialize (DA k K). cbv beta in DA.
  apply (Rmult_le_compat_l h) in Top, Terms; try easy.
  assert (h * rule k <= alpha * rule k) by nra. unfold alpha in *. lra.
Qed.

Lemma quotient_rule_error : below n e (fun k => g * M k).
Proof.
  intros k K. pose proof constants. destruct divisors as (_ & _ & G0 & Small).
  destruct parts_nonnegative as (_ & A & W & G). set (d k := sizes e k - g * M k).
  enough (d k <= 0) by (unfold d, sizes in *; lra).
  apply (contraction n alpha growth d); try easy; [lra|nra|]. clear k K. intros k K.
  pose proof (leibniz_below n _ _ _ _ (below_sizes n q) perturbation_below k K) as Through.
  rewrite (leibniz_right alpha 1 (fun k => ma k + rule k) (mw ** z) (fun k => alpha * _ + _)),
    <- leibniz_assoc in Through by (intros; ring).
  pose proof (leibniz_below n _ _ _ _ (proj2 Errors) (below_sizes n xq) k K) as Signed.
  rewrite (leibniz_left e1 0 mw mw (fun k => e1 * mw k)) in Signed by (intros; ring).
  assert (Rest : (growth ** z) k <= alpha * (growth ** d) k + g * g * (growth ** M) k).
  { rewrite <- leibniz_linear. apply (leibniz_monotone n); try easy. intros i I. unfold z, d.
    pose proof (below_nonnegative _ _ _ value_below_scale i I).
    assert (h * e1 + alpha * g <= g * g) by nra. nra. }
  fold through_a growth in Through. fold through_w in Signed.
  assert (sizes e k <= Rabs ((q ** s) k) + Rabs ((dw ** xq) k)).
  { unfold sizes. rewrite error_equation by exact K. clear. split_Rabs; lra. }
  specialize (A k K). specialize (W k K). unfold d at 1. rewrite (scale_equation k K).
  assert (alpha * through_a k <= g * through_a k) by nra.
  assert (e1 * through_w k <= g * through_w k) by nra. lra.
Qed.

End QuotientError.

(** Let the derivatives of a numerator and a denominator of degree [p] be computed, by any method,
    with [k] roundings against the scales [ma] and [mw]. If gamma(K) mw(0) < |w(0)|, the quotient
    rule then errs by at most gamma(K) times the grades' scale, at every order. *)
Lemma quotient_derivative_error r p n k K a w ma mw a' w' : (k + 2 * p + 8 <= K)%nat ->
  (forall j, (j <= n)%nat -> within (v r ^ k * ma j) (ma j) (a j) (a' j)) ->
  (forall j, (j <= n)%nat -> within (v r ^ k * mw j) (mw j) (w j) (w' j)) ->
  vanishes_between p n w' -> gamma (u r) K * mw O < Rabs (w O) ->
  error_bound (u r) K (quotient_scale reals INR Rabs n (gamma (u r) K) a w ma mw n)
              (exact_over n a w n) (quotient_rule (rounded r) (rounded_whole r) p a' w' n n).
Proof.
  intros Enough A W Degree Condition Small.
  apply (quotient_rule_error r p n (v r ^ k - 1)); auto.
  - split; intros j J; [apply A|apply W]; exact J.
  - split; intros j J; [destruct (A j J)|destruct (W j J)]; lra.
  - pose proof (vk_gamma r K Small). pose proof (vk_le r (k + (p + 4) + (p + 4)) K ltac:(lia)) as L.
    rewrite 2!pow_add in L. pose proof (vk_ge_1 r k). pose proof (vk_ge_1 r (p + 4)).
    assert (1 <= v r ^ k * v r ^ (p + 4)) by nra. nra.
Qed.
