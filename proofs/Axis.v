(** One axis: a kernel, and the differences before or after it. A level of differentiation costs
    five roundings, no more than the level of the kernel that it replaces. *)

From Knotary Require Export Kernels.

(** Along an axis of degree p, a kernel commits at most [slope] p + [offset] roundings. *)
Definition slope s := match s with Boor | BoorFma => 5 | Cox => 6 | Bsplvb => 7 | _ => 8 end%nat.
Definition offset s := match s with Cox | Bsplvb => 1 | CoxRho => 2 | _ => 0 end%nat.
Definition against s := match s with CoxRho | BoorTau => Normwise | _ => Componentwise end.

Definition on_span (a : axis R) := span (degree a) (knots a) (parameter a).
Definition lowest (a : axis R) := N_lowered (order a) (degree a) (knots a) (parameter a).
Definition lifted (a : axis R) b := raised 1 b (order a) (degree a) (knots a).

(** The derivative of each basis function along the axis, and its size. *)
Definition exact_basis (a : axis R) := dN (order a) (degree a) (knots a) (parameter a).
Definition basis_size (a : axis R) := dN_size (order a) (degree a) (knots a) (parameter a).

Lemma within_opp m s a b : within m s a b -> within m s (-1 * a) (- b).
Proof. unfold within. split_Rabs; lra. Qed.

Lemma within_zero : within 0 0 0 0.
Proof. split; split_Rabs; lra. Qed.

Section Axis.
Variable r : rounding.

Notation A := (extended_by (rnd r)).
Notation v := (v r).

Lemma share_within p t x i m s a b : span p t x -> (i < p)%nat -> within m s a b ->
  within (v ^ 4 * (m * steepness p t i)) (s * steepness p t i) (a * steepness p t i)
         (div A (mul A b (whole A p)) (width A t (S i) (S i + p))).
Proof.
  intros Hspan I H. eapply (within_near r 4).
  - apply within_mul; [exact H|]. pose proof (steepness_nonnegative p t x i Hspan I).
    split; [rewrite Rabs_pos_eq; lra|rewrite (Rminus_diag_eq _ _ eq_refl), Rabs_R0; lra].
  - cbn [basic whole extended_by]. by_counting. unfold steepness, Rdiv. ring.
Qed.

Lemma basis_derivative_within basis mass x d p t i : span p t x -> (i <= p)%nat ->
  (forall k, (k <= p - d)%nat -> within (mass k) (N_lowered d p t x k) (N_lowered d p t x k)
                                        (basis (p - d)%nat (lowered d p t) x k)) ->
  within (v ^ (5 * d) * raised 1 mass d p t i) (dN_size d p t x i) (dN d p t x i)
         (basis_derivative A basis d p t x i).
Proof.
  unfold dN_size, dN. revert p t i. induction d; intros p t i Hspan I H.
  { rewrite Rmult_1_l. destruct p; apply H, I. }
  destruct p as [|q]; [rewrite Rmult_0_r; apply within_zero|].
  cbn [basis_derivative raised]. rewrite row_eq by exact I. unfold raise.
  assert (Share := fun k (K : (k < S q)%nat) => share_within _ t x k _ _ _ _ Hspan K
    (IHd q (next t) k (next_span _ _ _ Hspan) (proj1 (Nat.lt_succ_r _ _) K) H)).
  assert (Unrounded : forall b, near r 1 b b) by (intros; now by_counting).
  replace (5 * S d)%nat with (5 + 5 * d)%nat by lia. rewrite pow_add.
  change (N_lowered (S d) (S q) t x) with (N_lowered d q (next t) x).
  destruct (Nat.ltb_spec i (S q)), i as [|k]; try lia; rewrite !row_eq by lia.
  - eapply within_eq; [eapply within_near; [apply within_opp, (Share O); lia|apply Unrounded]
                      |apply Req_le|..]; ring.
  - eapply within_eq; [apply within_rnd, within_add;
                         [apply (Share k)|apply within_opp, (Share (S k))]; lia
                      |apply Req_le|..]; ring.
  - eapply within_eq; [eapply within_near; [apply (Share k); lia|apply Unrounded]
                      |apply Req_le|..]; ring.
Qed.

Lemma point_derivative_linear curve mass x d p t : span p t x ->
  linear (p - d) mass (N_lowered d p t x) (N_lowered d p t x)
         (curve (p - d)%nat (lowered d p t) x) ->
  linear p (fun i => v ^ (5 * d) * raised 1 mass d p t i) (dN_size d p t x) (dN d p t x)
         (point_derivative A curve d p t x).
Proof.
  unfold dN_size, dN. revert p t. induction d; intros p t Hspan L.
  { eapply linear_le; [destruct p; exact L|]. intros. simpl. lra. }
  intros m s a b H. destruct p as [|q]; [simpl; rewrite !Rmult_0_r; apply within_zero|].
  cbn [point_derivative raised]. rewrite !raise_adjoint. eapply within_eq.
  - apply (IHd q (next t) (next_span _ _ _ Hspan) L (fun i => v ^ 5 * difference 1 (S q) t m i)
               (difference 1 (S q) t s) (difference (-1) (S q) t a)).
    intros i I. rewrite row_eq by exact I. unfold difference. eapply within_eq.
    + apply (share_within _ t x); [exact Hspan|lia|].
      apply within_rnd, within_add; [|apply within_opp]; apply H; lia.
    + apply Req_le. ring.
    + ring.
    + ring.
  - rewrite (sum_eq (fun i => m i * _)
                    (fun i => v ^ (5 * S d) *
                      (m i * raise 1 (S q) t (raised 1 mass d q (next t)) i)))
      by (intros; ring).
    rewrite sum_scale, raise_adjoint, <- sum_scale. apply Req_le, sum_eq. intros.
    replace (5 * S d)%nat with (5 + 5 * d)%nat by lia. rewrite pow_add. ring.
  - reflexivity.
  - reflexivity.
Qed.

(** The roundings of term [i] in a sum of products from left to right. *)
Definition in_dot p i := (Nat.min p (S p - i) + 1)%nat.

Lemma in_dot_raised x mass d p t i : span p t x -> (i <= p)%nat ->
  (forall k, (k <= p - d)%nat -> 0 <= mass k) ->
  v ^ in_dot p i * raised 1 mass d p t i <=
  v ^ d * raised 1 (fun k => v ^ in_dot (p - d) k * mass k) d p t i.
Proof.
  revert p t i. induction d; intros p t i Hspan I M; [rewrite Nat.sub_0_r; simpl; lra|].
  destruct p as [|q]; [simpl; lra|]. cbn [raised Nat.sub].
  pose proof (next_span _ _ _ Hspan) as Next.
  assert (Share : forall k, (k <= q)%nat -> (k <= i <= S k)%nat ->
    v ^ in_dot (S q) i * (raised 1 mass d q (next t) k * steepness (S q) t k) <=
    v ^ S d * (raised 1 (fun k => v ^ in_dot (q - d) k * mass k) d q (next t) k
               * steepness (S q) t k)).
  { intros k K Near. rewrite <- !Rmult_assoc.
    apply Rmult_le_compat_r; [apply (steepness_nonnegative _ _ x); auto; lia|].
    pose proof (raised_le x (fun k => 0 * mass k) mass d q (next t) k Next
                          ltac:(intros; cbv beta; rewrite Rmult_0_l; auto) K) as P.
    rewrite raised_scale, Rmult_0_l in P.
    apply Rle_trans with (v ^ S (in_dot q k) * raised 1 mass d q (next t) k).
    - apply Rmult_le_compat_r; [exact P|apply vk_le; unfold in_dot; lia].
    - cbn [pow]. rewrite !Rmult_assoc. apply Rmult_le_compat_l; [pose proof (v_ge_1 r); lra|auto]. }
  unfold raise. rewrite !Rmult_1_l, !Rmult_plus_distr_l.
  apply Rplus_le_compat; [destruct i|destruct (Nat.ltb_spec i (S q))]; try lra; apply Share; lia.
Qed.

(** The mass that replaces the lowest basis [b] is at most v^k times it, or sums to v^k. *)
Definition fits scale k q (b mass : nat -> R) :=
  (forall i, (i <= q)%nat -> b i <= mass i) /\
  match scale with
  | Componentwise => forall i, (i <= q)%nat -> mass i <= v ^ k * b i
  | Normwise => sum_f_R0 mass q <= v ^ k
  end.

Lemma fits_scaled scale k l n q t x mass : span q t x -> fits scale k q (N q t x) mass ->
  (l + k <= n)%nat -> fits scale n q (N q t x) (fun i => v ^ l * mass i).
Proof.
  intros Hspan [Ge Le] L. apply (vk_le r) in L. rewrite pow_add in L. pose proof (vk_ge_1 r l).
  split; [|destruct scale; [|rewrite sum_scale; change (fun i => mass i) with mass; nra]];
    intros i I; pose proof (N_nonnegative q t x Hspan i).
  - specialize (Ge i I). nra.
  - specialize (Le i I). apply Rle_trans with (v ^ l * (v ^ k * N q t x i)); nra.
Qed.

Lemma fits_multiple q t x (e : nat -> nat) k : span q t x -> (forall i, (e i <= k)%nat) ->
  fits Componentwise k q (N q t x) (fun i => v ^ e i * N q t x i).
Proof.
  intros Hspan E. split; intros i _; pose proof (N_nonnegative q t x Hspan i).
  - pose proof (vk_ge_1 r (e i)). nra.
  - now apply Rmult_le_compat_r, vk_le.
Qed.

Lemma fits_cancelling q t x (e : nat -> nat) k : span q t x ->
  (forall i, (e i <= k + (q - i))%nat) ->
  fits Normwise (8 * q + k) q (N q t x) (fun i => v ^ e i * cancelling_mass r q t x i).
Proof.
  intros Hspan E. split.
  - intros i I. pose proof (N_nonnegative q t x Hspan i). pose proof (vk_ge_1 r (e i)).
    pose proof (cancelling_mass_ge r q t x Hspan i I). nra.
  - rewrite pow_add. apply rho_mass; [exact Hspan|pose proof (vk_ge_1 r k); lra|].
    intros. rewrite <- pow_add. now apply vk_le.
Qed.

Section OneAxis.
Variable a : axis R.
Hypothesis Ha : on_span a.

Notation p := (degree a).
Notation d := (order a).
Notation q := (degree a - order a)%nat.
Notation t := (lowered (order a) (degree a) (knots a)).
Notation x := (parameter a).

Definition sound scale k F := exists mass,
  fits scale k q (lowest a) mass /\ linear p (lifted a mass) (basis_size a) (exact_basis a) F.

Lemma raised_past sign b e n knots i : (n < e)%nat -> raised sign b e n knots i = 0.
Proof.
  revert n knots i. induction e; intros [|n] knots i L; try lia; [reflexivity|].
  simpl. unfold raise. destruct (i <? S n)%nat, i; rewrite ?IHe by lia; ring.
Qed.

Lemma past_degree scale k F : (p < d)%nat -> (forall c, F c = 0) -> sound scale k F.
Proof.
  intros L Zero. exists (lowest a). split; [split; [intros; lra|destruct scale]|].
  - intros i _. pose proof (N_nonnegative _ _ _ (lowered_span d _ _ _ Ha) i).
    pose proof (vk_ge_1 r k). unfold lowest, N_lowered. nra.
  - eapply Rle_trans; [apply Req_le, (N_sum _ _ _ (lowered_span d _ _ _ Ha))|apply vk_ge_1].
  - intros m s c c' _. unfold lifted, basis_size, exact_basis, dN, dN_size.
    rewrite Zero, !sum_eq_R0; [apply within_zero|intros; rewrite raised_past by exact L; ring..].
Qed.

Lemma by_points_sound scale slope curve mass : (5 <= slope)%nat ->
  linear q mass (lowest a) (lowest a) (curve q t x) -> fits scale (slope * q) q (lowest a) mass ->
  sound scale (slope * p + 0) (point_derivative A curve d p (knots a) x).
Proof.
  intros Slope L Fits. destruct (le_lt_dec d p) as [D|D].
  - exists (fun i => v ^ (5 * d) * mass i). split.
    + eapply fits_scaled; [apply lowered_span, Ha|exact Fits|nia].
    + eapply linear_le; [apply point_derivative_linear; [exact Ha|exact L]|].
      intros. unfold lifted. rewrite raised_scale. apply Rle_refl.
  - apply past_degree; [exact D|]. generalize (knots a). revert D. generalize p as n.
    generalize d as e. induction e; intros [|n] D knots c; try lia; [reflexivity|]. apply IHe. lia.
Qed.

Lemma by_basis_sound scale slope offset basis mass : (6 <= slope)%nat ->
  (forall i, (i <= q)%nat -> within (mass i) (lowest a i) (lowest a i) (basis q t x i)) ->
  fits scale (slope * q + offset) q (lowest a) (fun i => v ^ in_dot q i * mass i) ->
  sound scale (slope * p + offset)
        (fun c => if (p <? d)%nat then 0 else dot A p c (basis_along A basis a)).
Proof.
  intros Slope H Fits. destruct (Nat.ltb_spec p d); [now apply past_degree|].
  exists (fun i => v ^ (5 * d + d) * (v ^ in_dot q i * mass i)). split.
  { eapply fits_scaled; [apply lowered_span, Ha|exact Fits|nia]. }
  apply linear_le with (fun i => v ^ (5 * d) * (v ^ in_dot p i * lifted a mass i)).
  - intros m s c c' C. eapply within_eq.
    + apply within_total. intros i I. apply within_rnd, within_mul; [apply C, I|].
      apply (basis_derivative_within basis mass); [exact Ha|exact I|exact H].
    + apply Req_le, sum_eq. intros. unfold in_dot, lifted. rewrite pow_add. ring.
    + reflexivity.
    + reflexivity.
  - intros i I. unfold lifted. rewrite (raised_scale 1 (v ^ (5 * d + d))), pow_add, Rmult_assoc.
    apply Rmult_le_compat_l; [pose proof (vk_ge_1 r (5 * d)); lra|].
    apply (in_dot_raised x); auto. intros k K. pose proof (within_sizes _ _ _ _ (H k K)). lra.
Qed.

Lemma near_basis_sound k basis : (5 <= k)%nat ->
  (forall i, (i <= q)%nat -> near r (k * q) (lowest a i) (basis q t x i)) ->
  sound Componentwise (S k * p + 1)
        (fun c => if (p <? d)%nat then 0 else dot A p c (basis_along A basis a)).
Proof.
  intros K H. pose proof (lowered_span d _ _ _ Ha) as Low.
  apply (by_basis_sound _ _ _ _ (fun i => v ^ (k * q) * lowest a i)); [lia| |].
  - intros. apply near_within; [auto|now apply N_nonnegative].
  - destruct (fits_multiple q t x (fun i => in_dot q i + k * q)%nat (S k * q + 1) Low) as [Ge Le];
      [unfold in_dot; lia|].
    split; intros; rewrite <- Rmult_assoc, <- pow_add; [now apply Ge|now apply Le].
Qed.

Lemma along_sound s : sound (against s) (slope s * p + offset s) (along A s a).
Proof.
  pose proof (lowered_span d _ _ _ Ha) as Low. destruct s.
  - apply (near_basis_sound 5); [lia|]. now apply cox_de_boor_near.
  - apply (by_basis_sound _ 8 2 _ (cancelling_mass r q t x)); [lia|now apply rho_within|].
    apply fits_cancelling; [exact Low|unfold in_dot; lia].
  - apply (near_basis_sound 6); [lia|]. now apply bsplvb_near.
  - eapply (by_points_sound _ 5); [lia|now apply de_boor_linear|].
    now apply (fits_multiple q t x (fun _ => 5 * q)%nat).
  - apply (by_points_sound _ 8 _ (fun i => v ^ 0 * cancelling_mass r q t x i)); [lia| |].
    + eapply linear_le; [now apply de_boor_tau_linear|]. intros. simpl. lra.
    + rewrite <- (Nat.add_0_r (8 * q)). apply (fits_cancelling q t x (fun _ => O)); [exact Low|lia].
  - eapply (by_points_sound _ 5); [lia|now apply de_boor_fma_linear|].
    now apply (fits_multiple q t x (fun _ => 5 * q)%nat).
Qed.

End OneAxis.
End Axis.
