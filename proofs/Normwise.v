(** The forms with 1 - tau and 1 - rho. The subtraction can cancel, so the error is small only
    against the largest coefficient. *)

From Knotary Require Export Componentwise.

Definition bounded_by (p : nat) (M : R) (c : nat -> R) :=
  forall i, (i <= p)%nat -> Rabs (c i) <= M.

Section Normwise.
Variables (r : rounding) (p : nat) (t : nat -> R) (x : R).
Hypothesis Hspan : span p t x.

Notation A := (rounded r).
Notation v := (v r).
Notation near := (near r).
Notation rise := (rise t x).
Notation fall := (fall t x).
Notation piece := (piece p t x).
Notation N := (N p t x).
Notation spline := (spline p t x).

(** Each factor plus its error, with the product and the sum that follow it. The error of
    1 - tau is that of tau. *)
Definition rise_bound a b := v ^ 5 * rise a b.
Definition fall_bound a b := v ^ 3 * (fall a b + (v ^ 3 - 1) * rise a b).

Lemma factors_within a b : encloses p a b ->
  within (v ^ 3 * rise a b) (rise a b) (rise a b) (rising A t x a b) /\
  within (v * (fall a b + (v ^ 3 - 1) * rise a b)) (fall a b) (fall a b)
         (one_minus_rising A t x a b).
Proof.
  intros E. destruct (factors p t x Hspan a b E) as (Up & Down & Sum).
  pose proof (near_within r _ _ _ (rising_near r t x a b) Up) as H. split; [exact H|].
  apply within_rnd. destruct H as [_ H]. cbn [one rounded_by]. split; split_Rabs; lra.
Qed.

(** A level costs eight roundings, even if the point on the left carries one more than the point
    on the right, as it does in a sum from left to right. *)
Lemma level_cost a b : encloses p a b ->
  0 <= rise_bound a b /\ 0 <= fall_bound a b /\ fall_bound a b * v + rise_bound a b <= v ^ 8.
Proof.
  intros E. destruct (factors p t x Hspan a b E) as (Up & Down & Sum).
  unfold rise_bound, fall_bound. destruct (v_ge_1 r) as [_ V].
  pose proof (vk_ge_1 r 3). pose proof (vk_ge_1 r 4). pose proof (vk_ge_1 r 5).
  split; [nra|]. split; [apply Rmult_le_pos; nra|].
  assert (0 <= rise a b * (v ^ 4 * ((v - 1) * (v ^ 3 - 1))))
    by (apply Rmult_le_pos; [|apply Rmult_le_pos]; nra).
  assert (0 <= fall a b * (v ^ 4 * (v ^ 4 - 1)))
    by (apply Rmult_le_pos; [|apply Rmult_le_pos]; nra).
  rewrite Sum in *. lra.
Qed.

Lemma down_bound M c j i : 0 <= M -> (forall k, (k <= p)%nat -> c k <= M * v ^ (p - k)) ->
  (j <= i <= p)%nat -> down p rise_bound fall_bound c j i <= M * v ^ (8 * j + (p - i)).
Proof.
  intros HM H. revert i. induction j; intros i I; [apply H; lia|]. cbn [down].
  destruct (level_cost i (i + (p - j))) as (? & ? & ?); [unfold encloses; lia|].
  pose proof (IHj i ltac:(lia)). pose proof (IHj (pred i) ltac:(lia)) as Left.
  replace (8 * j + (p - pred i))%nat with (S (8 * j + (p - i))) in Left by lia. cbn [pow] in Left.
  replace (8 * S j + (p - i))%nat with (8 + (8 * j + (p - i)))%nat by lia. rewrite (pow_add _ 8).
  pose proof (vk_ge_1 r (8 * j + (p - i))). set (g := v ^ (8 * j + (p - i))) in *.
  apply Rle_trans with (M * g * (fall_bound i (i + (p - j)) * v + rise_bound i (i + (p - j)))).
  - nra.
  - replace (M * (v ^ 8 * g)) with (M * g * v ^ 8) by ring. apply Rmult_le_compat_l; nra.
Qed.

Lemma spline_constant M : spline (fun _ => M) = M.
Proof. unfold Span.spline. rewrite sum_scale, N_sum by exact Hspan. ring. Qed.

Lemma bounded_nonnegative M c : bounded_by p M c -> 0 <= M.
Proof. intros H. eapply Rle_trans; [apply Rabs_pos|apply (H p), le_n]. Qed.

Lemma bounded_within l M a b : near l a b -> Rabs a <= M -> within (v ^ l * M) M a b.
Proof.
  intros H B. apply near_within_abs in H. destruct H. pose proof (vk_ge_1 r l). split; nra.
Qed.

(** A scheme that commits [k] roundings, on coefficients that already carry [l]. *)
Definition normwise k (curve : (nat -> R) -> R) := forall l M c c',
  bounded_by p M c -> (forall i, near l (c i) (c' i)) ->
  within (v ^ (k + l) * M) M (spline c) (curve c').

Lemma normwise_bound k curve M c : normwise k curve -> bounded_by p M c ->
  error_bound (u r) k M (spline c) (curve c).
Proof. intros H B. apply within_bound. rewrite <- (Nat.add_0_r k). auto using near_refl. Qed.

Lemma de_boor_tau_normwise : normwise (8 * p) (de_boor_tau A p t x).
Proof.
  intros l M c c' B H. rewrite spline_is_down.
  assert (G : forall j i, (j <= i <= p)%nat ->
    within (down p rise_bound fall_bound (fun _ => v ^ l * M) j i) M (down p rise fall c j i)
           (point_triangle A p t x (one_minus_rising A t x) c' j i)).
  { induction j; intros i I; [apply bounded_within; [apply H|apply B; lia]|].
    cbn [point_triangle down]. rewrite row_eq by lia.
    assert (E : encloses p i (i + (p - j))) by (unfold encloses; lia).
    destruct (factors_within _ _ E), (factors p t x Hspan _ _ E) as (_ & _ & Sum).
    eapply within_eq.
    - apply within_rnd, within_add; (apply within_rnd, within_mul; [eassumption|apply IHj; lia]).
    - apply Req_le. unfold rise_bound, fall_bound. ring.
    - rewrite Sum. ring.
    - reflexivity. }
  eapply within_eq; [apply G; lia| |reflexivity..].
  apply bounded_nonnegative in B. pose proof (vk_ge_1 r l). assert (0 <= v ^ l * M) by nra.
  eapply Rle_trans; [apply (down_bound (v ^ l * M)); auto|].
  - intros k _. pose proof (vk_ge_1 r (p - k)). nra.
  - rewrite Nat.sub_diag, !pow_add. apply Req_le. ring.
Qed.

Theorem de_boor_tau_curve_error M c : bounded_by p M c ->
  error_bound (u r) (8 * p) M (spline c) (de_boor_tau A p t x c).
Proof. exact (normwise_bound _ _ M c de_boor_tau_normwise). Qed.

Lemma rho_triangle_within j i : (j <= p)%nat -> (p - j <= i <= p)%nat ->
  within (up p rise_bound fall_bound j i) (piece j i) (piece j i)
         (basis_triangle A p t x (one_minus_rising A t x) j i).
Proof.
  unfold Span.piece. revert i. induction j; intros i J I.
  - simpl. destruct Nat.eq_dec; [|lia]. split; split_Rabs; lra.
  - cbn [basis_triangle up]. rewrite row_eq by lia. unfold join.
    assert (Same := fun K : (p - j <= i)%nat => within_rnd r _ _ _ _ (within_mul _ _ _ _ _ _ _ _
      (proj1 (factors_within i (i + S j) ltac:(unfold encloses; lia)))
      (IHj i ltac:(lia) ltac:(lia)))).
    assert (Next := fun K : (i < p)%nat => within_rnd r _ _ _ _ (within_mul _ _ _ _ _ _ _ _
      (proj2 (factors_within (S i) (S i + S j) ltac:(unfold encloses; lia)))
      (IHj (S i) ltac:(lia) ltac:(lia)))).
    assert (Unrounded : forall b, near 1 b b) by (intros; now by_counting).
    destruct (Nat.ltb_spec i (p - j)); [|destruct (Nat.ltb_spec i p)].
    + rewrite !(up_dead _ _ _ j i) by lia.
      eapply within_eq; [eapply within_near; [apply Next; lia|apply Unrounded]|apply Req_le|..];
        unfold fall_bound; ring.
    + eapply within_eq;
        [apply within_rnd, within_add; [apply Same|apply Next]; lia|apply Req_le|..];
        unfold rise_bound, fall_bound; ring.
    + rewrite !(up_dead _ _ _ j (S i)) by lia.
      eapply within_eq; [eapply within_near; [apply Same; lia|apply Unrounded]|apply Req_le|..];
        unfold rise_bound; ring.
Qed.

Lemma rho_within i : (i <= p)%nat ->
  within (up p rise_bound fall_bound p i) (N i) (N i) (cox_de_boor_rho A p t x i).
Proof. intros. apply rho_triangle_within; lia. Qed.

Lemma rho_mass M c : 0 <= M -> (forall k, (k <= p)%nat -> c k <= M * v ^ (p - k)) ->
  sum i to p, c i * up p rise_bound fall_bound p i <= v ^ (8 * p) * M.
Proof.
  intros HM H. rewrite <- down_is_sum. eapply Rle_trans; [apply (down_bound M); auto|].
  rewrite Nat.sub_diag, Nat.add_0_r. lra.
Qed.

(** The errors of all the basis values together. *)
Theorem cox_de_boor_rho_total_error : INR (8 * p) * u r < 1 ->
  sum i to p, Rabs (cox_de_boor_rho A p t x i - N i) <= gamma (u r) (8 * p).
Proof.
  intros K. apply vk_gamma in K.
  apply Rle_trans with (sum i to p, (1 * up p rise_bound fall_bound p i - N i)).
  - apply sum_Rle. intros i I. destruct (rho_within i I). lra.
  - rewrite minus_sum, (N_sum p t x Hspan : sum_f_R0 N p = 1).
    pose proof (rho_mass 1 (fun _ => 1) Rle_0_1) as H. cbv beta in H.
    lapply H; [lra|]. intros k _. rewrite Rmult_1_l. apply vk_ge_1.
Qed.

Theorem cox_de_boor_rho_basis_error i : (i <= p)%nat ->
  error_bound (u r) (8 * p) 1 (N i) (cox_de_boor_rho A p t x i).
Proof.
  intros I K. rewrite Rmult_1_r. eapply Rle_trans; [|now apply cox_de_boor_rho_total_error].
  apply (term_le_sum (fun i => Rabs (cox_de_boor_rho A p t x i - N i))); auto using Rabs_pos.
Qed.

Lemma cox_de_boor_rho_normwise :
  normwise (8 * p + 2) (fun c => dot A p c (cox_de_boor_rho A p t x)).
Proof.
  intros l M c c' B H. eapply within_eq.
  - apply (within_total r p (fun i => v * (v ^ l * M * up p rise_bound fall_bound p i))
                        (fun i => M * N i) (fun i => c i * N i)).
    intros i I. apply within_rnd, within_mul; auto using bounded_within, rho_within.
  - apply bounded_nonnegative in B.
    rewrite (sum_eq _ (fun i => v ^ (Nat.min p (S p - i) + 1 + l) * M
                                * up p rise_bound fall_bound p i))
      by (intros; rewrite !pow_add; ring).
    eapply Rle_trans; [apply (rho_mass (v ^ (2 + l) * M))|rewrite !pow_add; apply Req_le; ring].
    + pose proof (vk_ge_1 r (2 + l)). nra.
    + intros k K. replace (v ^ (2 + l) * M * v ^ (p - k)) with (v ^ (2 + l + (p - k)) * M)
        by (rewrite !pow_add; ring).
      apply Rmult_le_compat_r; [exact B|apply vk_le; lia].
  - apply spline_constant.
  - reflexivity.
Qed.

Theorem cox_de_boor_rho_curve_error M c : bounded_by p M c ->
  error_bound (u r) (8 * p + 2) M (spline c) (dot A p c (cox_de_boor_rho A p t x)).
Proof. exact (normwise_bound _ _ M c cox_de_boor_rho_normwise). Qed.

(** ** The quotient

    The denominator is accurate only against the largest weight [W], so these bounds assume
    that its error bound is at most half of it. *)

Lemma quotient_perturbed n n' d d' En Ed : 0 < d ->
  Rabs (n' - n) <= En -> Rabs (d' - d) <= Ed -> 2 * Ed <= d ->
  Rabs (n' / d' - n / d) <= 2 * (En + Rabs (n / d) * Ed) / d.
Proof.
  intros D Hn Hd Small. assert (d / 2 <= d') by (split_Rabs; lra).
  replace (n' / d' - n / d) with ((n' - n + - (n / d * (d' - d))) * / d') by (field; lra).
  replace (2 * _ / d) with ((En + Rabs (n / d) * Ed) * / (d / 2)) by (field; lra).
  apply Rabs_mult_le.
  - eapply Rle_trans; [apply Rabs_triang|]. rewrite Rabs_Ropp.
    apply Rplus_le_compat; [exact Hn|apply Rabs_mult_le; lra].
  - rewrite Rabs_pos_eq by (left; apply Rinv_0_lt_compat; lra). apply Rinv_le_contravar; lra.
Qed.

Lemma normwise_quotient k curve w c H W : normwise k curve -> 0 < spline w ->
  bounded_by p H (fun i => w i * c i) -> bounded_by p W w ->
  2 * gamma (u r) k * W <= spline w ->
  let value := rational_spline p t x w c in
  error_bound (u r) (2 * k + 3) ((H + Rabs value * W) / spline w) value (quotient A curve w c).
Proof.
  intros Curve D BH BW Small value K. apply within_bound; [|exact K].
  assert (G : v ^ k - 1 <= gamma (u r) k).
  { apply vk_gamma. pose proof (le_INR k (2 * k + 3) ltac:(lia)). pose proof (u_range r). nra. }
  destruct (Curve 1%nat H _ _ BH (weighted_point_near r w c)) as [Size Top].
  destruct (Curve 0%nat W w w BW (fun i => near_refl r _)) as [_ Bottom].
  rewrite Nat.add_0_r in Bottom. apply bounded_nonnegative in BH, BW.
  pose proof (quotient_perturbed _ _ _ _ _ _ D Top Bottom ltac:(nra)) as E.
  rewrite <- rational_spline_quotient in E. fold value in E.
  pose proof (Rinv_0_lt_compat _ D) as I. pose proof (Rabs_pos value) as V.
  assert (Rabs value <= H * / spline w).
  { unfold value. rewrite rational_spline_quotient. apply Rabs_mult_le; [exact Size|].
    rewrite Rabs_pos_eq; lra. }
  assert (P : 0 <= H * / spline w) by nra.
  assert (Q : 0 <= Rabs value * W * / spline w) by (repeat apply Rmult_le_pos; lra).
  pose proof (vk_le r k (k + 1) ltac:(lia)). pose proof (vk_ge_1 r k).
  replace (2 * k + 3)%nat with (S (k + 1 + (k + 1))) by lia. cbn [pow].
  rewrite Rmult_assoc, pow_add.
  apply within_rnd. unfold Rdiv in *. split; [lra|]. eapply Rle_trans; [exact E|].
  set (g := v ^ (k + 1)) in *.
  assert (2 * (g - 1) <= g * g - 1) by nra. assert (2 * (v ^ k - 1) <= g * g - 1) by lra. nra.
Qed.

Theorem de_boor_tau_quotient_error w c H W : positive_weights p w ->
  bounded_by p H (fun i => w i * c i) -> bounded_by p W w ->
  2 * gamma (u r) (8 * p) * W <= spline w ->
  let value := rational_spline p t x w c in
  error_bound (u r) (16 * p + 3) ((H + Rabs value * W) / spline w) value
              (quotient A (de_boor_tau A p t x) w c).
Proof.
  intros Hw. replace (16 * p + 3)%nat with (2 * (8 * p) + 3)%nat by lia.
  apply normwise_quotient; auto using de_boor_tau_normwise, denominator_positive.
Qed.

Theorem cox_de_boor_rho_quotient_error w c H W : positive_weights p w ->
  bounded_by p H (fun i => w i * c i) -> bounded_by p W w ->
  2 * gamma (u r) (8 * p + 2) * W <= spline w ->
  let value := rational_spline p t x w c in
  error_bound (u r) (16 * p + 7) ((H + Rabs value * W) / spline w) value
              (quotient A (fun d => dot A p d (cox_de_boor_rho A p t x)) w c).
Proof.
  intros Hw. replace (16 * p + 7)%nat with (2 * (8 * p + 2) + 3)%nat by lia.
  apply normwise_quotient; auto using cox_de_boor_rho_normwise, denominator_positive.
Qed.

End Normwise.
