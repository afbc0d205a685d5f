(** The balls of src/evaluate/direct.c hold the true values, in IEEE 754 arithmetic with underflow
    and overflow: for curves, surfaces and volumes, every degree and order that the kernel takes,
    and knots and parameters that need not be doubles. *)

From Knotary Require Export SizedSums SizedOverflow.

(** A task as [direct_new] sets it up, for one of [n] axes, and the axis that it stands for. *)
Record served (n : nat) (a : task double) (truth : direction) : Prop := {
  degree_taken : (degree a <= kernel_degree)%nat;
  guards_set : exists asked, (order a <= asked <= highest_order)%nat /\
               (least_share a, widest a) = guards doubles n (degree a) asked;
  inputs_tame : tame a;
  inputs_true : describes (task_values a) truth
}.

Definition axis_bits (n : nat) := Z.of_nat (550 / n + 150 / n + 1).

Lemma bpow_pow e n : bpow radix2 e ^ n = bpow radix2 (e * Z.of_nat n).
Proof.
  induction n as [|n IH]; [now rewrite Z.mul_0_r|]. cbn [pow]. rewrite IH, <- bpow_plus. f_equal.
  lia.
Qed.

Lemma thousandths n : 1 - INR n / 1000 <= 0.999 ^ n.
Proof. induction n; [simpl; lra|]. rewrite S_INR. pose proof (pos_INR n). simpl. lra. Qed.

Lemma divided a b : b <> O -> (b * (a / b) <= a)%nat.
Proof. intros B. rewrite (Nat.div_mod a b B) at 2. apply Nat.le_add_r. Qed.

Lemma served_axis n a truth : (1 <= n <= max_axes)%nat -> served n a truth ->
  guards_finite a /\ guarded (task_values a) /\
  bpow radix2 (- axis_bits n) <= floor_of (task_values a).
Proof.
  unfold max_axes. intros Axes [P (asked & Asked & Guards) _ _].
  unfold kernel_degree, highest_order, guards in *.
  pose proof (f_equal fst Guards) as Share. pose proof (f_equal snd Guards) as Widest.
  cbn [fst snd] in Share, Widest. clear Guards.
  assert (550 / n <= 550 /\ 150 / n <= 150)%nat as Bits.
  { assert (n = 1 \/ n = 2 \/ n = 3)%nat as [->|[->| ->]] by lia; split; now apply Nat.leb_le. }
  pose proof (divided (550 / n) (Nat.max (degree a) 1) ltac:(lia)) as Shares.
  pose proof (divided (150 / n) (S asked) ltac:(lia)) as Widths.
  fold (share_bits n (degree a)) (width_bits n asked) in Shares, Widths. unfold axis_bits.
  set (s := share_bits _ _) in *. set (w := width_bits _ _) in *.
  set (ss := (550 / n)%nat) in *. set (ww := (150 / n)%nat) in *. clearbody s w ss ww.
  assert (s <= ss /\ s * degree a <= ss /\ w <= ww /\ w * S (order a) <= ww)%nat
    by (repeat split; nia).
  clear Shares Widths.
  destruct (below_power (- Z.of_nat s) 0) as [(Fs & Vs & Bs) Es]; [lia..|].
  destruct (below_power (Z.of_nat w) 1015) as [(Fw & Vw & Bw) Ew]; [lia..|].
  rewrite <- Vs in Bs. rewrite <- Vw in Bw. rewrite <- Share in *. rewrite <- Widest in *.
  clear Vs Vw.
  split; [repeat split; assumption|]. set (b := task_values a).
  assert (Floor : bpow radix2 (- Z.of_nat (ss + ww + 1)) <= floor_of b * steep_of b).
  { replace (_ * _) with (0.999 ^ (degree a + S (order a)) *
      (bpow radix2 (- Z.of_nat s) ^ degree a * bpow radix2 (- Z.of_nat w) ^ S (order a))).
    2: { unfold floor_of, ratio_of, steep_of, b, Rdiv.
    cbn [task_values least_share widest degree order].
         rewrite Es, Ew, <- bpow_opp, pow_add, !Rpow_mult_distr. cbn [pow]. ring. }
    replace (- Z.of_nat (ss + ww + 1))%Z with (-1 + - Z.of_nat (ss + ww))%Z by lia.
    rewrite !bpow_pow, <- bpow_plus, (bpow_plus _ (-1)).
    apply Rmult_le_compat; try apply bpow_ge_0; [|apply bpow_le; lia].
    eapply Rle_trans; [|apply thousandths]. rewrite INR_IZR_INZ.
    pose proof (IZR_le (Z.of_nat (degree a + S (order a))) 500 ltac:(lia)). simpl bpow. lra. }
  assert (G : guarded b).
  { split; cbn [b task_values degree least_share widest]; rewrite ?Es, ?Ew; [lia|split| |].
    - apply bpow_gt_0.
    - apply (bpow_le radix2 _ 0). lia.
    - apply (bpow_le radix2 0). lia.
    - eapply Rle_trans; [apply bpow_le|exact Floor]. lia. }
  split; [exact G|]. destruct (guarded_ranges _ G) as (_ & _ & ? & ?). nra.
Qed.

Lemma depth_of_values axes : depth_of (map task_values axes) = depth_of axes.
Proof. induction axes; cbn [map depth_of]; [reflexivity|]. now f_equal. Qed.

(** What the guards give, on the reals, once every axis has passed them. *)
Record passed (axes : list (task double)) (truth : list direction) (total : R) : Prop := {
  all_tame : Forall tame axes;
  all_accepted : Forall2 accepted (map task_values axes) truth;
  depth_small : (3 <= depth_of axes <= 2000)%nat;
  floors_roomy : least_size <= floors_of (map task_values axes) * least_coefficient;
  doubt_small : 0 <= doubt_of (map task_values axes) <= 2.1e14;
  doubt_covered : is_double total /\ doubt_of (map task_values axes) * (u * u) <= total
}.

Lemma served_axes n axes truth total : (1 <= n <= max_axes)%nat -> (length axes <= n)%nat ->
  Forall2 (served n) axes truth -> doubts doubles (whole doubles 0) axes = Some total ->
  exists total', tracks total total' /\ passed axes truth total'.
Proof.
  intros Axes Length All Doubts.
  assert (Fine : Forall (fun a => tame a /\ guards_finite a) axes).
  { clear - Axes All. induction All as [|a t ? ? A]; constructor; [|assumption].
    split; [apply A|now apply (served_axis n a t)]. }
  destruct (doubts_track _ Fine _ _ _ (below_tracks _ _ _ below_0) Doubts) as (total' & Real & ?).
  exists total'. split; [assumption|].
  assert (Forall2 accepted (map task_values axes) truth /\
          (3 <= depth_of axes <= 3 + 543 * length axes)%nat /\
          bpow radix2 (- axis_bits n) ^ length axes <= floors_of (map task_values axes))
    as (Accepted & Depth & Floors).
  { revert Real. generalize (whole reals 0). clear - Axes All.
    induction All
      as [|a t ? ? A _ IH]; intros start; cbn [map doubts depth_of floors_of length pow].
    { intros _. repeat split; [constructor|apply le_n..|apply Rle_refl]. }
    destruct (measure reals _) eqn:E; [|easy]. intros (? & ? & ?)%IH.
    destruct (served_axis n a t Axes A) as (_ & ? & ?), A as [P _ _ ?]. split; [|split].
    - constructor; [|assumption]. split; [assumption|]. split; [assumption|congruence].
    - unfold sum_depth, basis_depth, kernel_degree in *. lia.
    - apply Rmult_le_compat; auto using bpow_ge_0, pow_le. }
  unfold max_axes in Axes. destruct (accepted_ranges _ _ Accepted) as [Doubt _].
  assert (0 <= INR (length (map task_values axes)) <= 3).
  { split; [apply pos_INR|]. rewrite INR_IZR_INZ, map_length. apply IZR_le. lia. }
  rewrite whole_0 in Real.
  apply (doubts_cover _ _ Accepted) in Real as []; [|lra|apply double_0|lra].
  split; [eapply Forall_impl; [|exact Fine]; now intros ? []|assumption|lia| |lra|split;
    [assumption|nra]].
  eapply Rle_trans; [|apply Rmult_le_compat_r; [apply bpow_ge_0|exact Floors]].
  unfold least_coefficient. rewrite bpow_pow, <- bpow_plus. apply bpow_le.
  assert (n = 1 \/ n = 2 \/ n = 3)%nat as [->|[->| ->]] by lia;
    set (bits := axis_bits _); vm_compute in bits; subst bits; lia.
Qed.

(** A pair stands for a coefficient unless it is NaN, and then no ball that uses it is finite. *)
Definition stands (doubt y : R) (c : double * double) :=
  finite doubles (fst c) = true -> coefficient doubt y (pair_values c).

Lemma represents_values d axes : forall c net, represents (stands d) axes c net ->
  finite doubles (bound (contract doubles axes net)) = true ->
  represents (coefficient d) (map task_values axes) c (fun js => pair_values (net js)).
Proof.
  induction axes as [|a axes IH]; intros c net; cbn [represents contract map].
  - cbn [of_pair bound]. now rewrite finite_abs.
  - intros [origin Net] F. exists origin. intros i I. apply IH; [exact (Net i I)|].
    exact (products_finite _ _ _ i F I).
Qed.

Lemma shallow_if m d : (m <= 4000)%nat -> 0 <= d <= 2.9e14 -> shallow m d.
Proof. intros. split; [|assumption]. rewrite INR_IZR_INZ. apply IZR_le. lia. Qed.

Lemma contraction_holds axes truth total dc c net doubt doubt' :
  passed axes truth total -> 0 <= dc <= 1e13 -> represents (stands dc) axes c net ->
  tracks doubt doubt' -> (1 - 2 * u) * (total + dc * (u * u)) <= doubt' ->
  holds (enclose doubles (contract doubles axes net) (depth_of axes) doubt) (tensor truth c).
Proof.
  intros [Tame Accepted Depth Floors Doubt [_ Total]] Dc Net Tracks Covers.
  destruct (finite doubles (bound (contract doubles axes net))) eqn:F;
    [|now apply enclose_unbounded].
  eexists. split; [apply enclose_tracks; [now apply contract_tracks|exact Tracks]|].
  rewrite <- depth_of_values in *. eapply enclose_sound.
  - apply (contract_deep dc); [assumption|lra|apply shallow_if; [lia|lra]|assumption|].
    now apply represents_values.
  - assumption.
  - lia.
  - apply shallow_if; [lia|lra].
  - lra.
Qed.

(** A value or a mixed derivative of a spline. *)
Theorem value_ball_holds n axes truth c net ball :
  (1 <= n <= max_axes)%nat -> (length axes <= n)%nat ->
  Forall2 (served n) axes truth -> represents (stands 0) axes c net ->
  value_ball doubles axes net = Some ball -> holds ball (tensor truth c).
Proof.
  intros Axes Length All Net. unfold value_ball. destruct doubts as [total|] eqn:E; [|easy].
  intros [= <-]. destruct (served_axes _ _ _ _ Axes Length All E) as (total' & Tracks & Passed).
  apply (contraction_holds _ _ _ 0 _ _ _ _ Passed) with (3 := Tracks); [lra|assumption|].
  destruct Passed as [_ _ _ _ ? []]. lra.
Qed.

(** A basis function or a mixed derivative of it, times its weight [w] if it has one. *)
Theorem basis_ball_holds n a axes truth index weight w ball :
  (1 <= n <= max_axes)%nat -> (length (a :: axes) <= n)%nat ->
  Forall2 (served n) (a :: axes) truth -> picks (map task_values (a :: axes)) index ->
  match weight with Some c => stands 0 w c | None => w = 1 end ->
  basis_ball doubles a axes index weight = Some ball ->
  holds ball (tensor_function truth index * w).
Proof.
  intros Axes Length All (Plain & I & Picks) Weight. unfold basis_ball.
  destruct doubts as [total|] eqn:E; [|easy]. set (depth := depth_of _). intros [= <-].
  destruct (served_axes _ _ _ _ Axes Length All E)
    as (total' & Tracks & [Tame Accepted Depth Floors Doubt [_ Total]]). clear All E.
  destruct (finite doubles (bound (basis_function doubles a axes index weight))) eqn:F;
    [|now apply enclose_unbounded].
  inversion_clear Tame as [|? ? Ta Tas]. inversion Accepted as [|? t ? rest A As]. subst.
  destruct (accepted_axis _ _ A) as (_ & ? & e & E & ? & Basis), (accepted_ranges _ _ As) as [? ?].
  specialize (Basis _ I). rewrite (picked _ t) in Basis by assumption.
  cbn [map doubt_of floors_of depth_of] in *. rewrite E in *. unfold sum_depth in Depth, depth.
  pose proof (depth_of_least axes).
  assert (0 < least_coefficient <= 1) by (split; [apply bpow_gt_0|now apply (bpow_le radix2 _ 0)]).
  set (floor := floor_of _ * _) in *. assert (0 < floor) by (unfold floor; nra).
  assert (least_size <= floor) by nra.
  assert (Range : 0 <= in_u2 e + doubt_of (map task_values axes) <= 2.9e14) by lra.
  apply (times_functions_deep _ _ As (tl index)) in Basis;
    rewrite ?depth_of_values in *; cbn [degree task_values] in *;
    [|assumption|lra|lra|apply shallow_if; [lia|lra]|assumption].
  pose proof (times_functions_track _ Tas (tl index) _ _ (basis_tracks a (hd O index) Ta))
    as Plainly.
  unfold basis_function in *. destruct weight as [c|].
  - apply finite_mul in F as [_ F]. cbn [of_pair bound] in F. rewrite finite_abs in F.
    apply Weight, coefficient_deep in F; [|lra]. eexists. split.
    { apply enclose_tracks;
        [apply product_tracks; [exact Plainly|apply of_pair_tracks]|exact Tracks]. }
    eapply enclose_sound; [|exact Floors|lia|apply shallow_if; [lia|exact Range]|lra].
    eapply deep_le; [apply product_deep with (7 := Basis) (8 := F); try apply shallow_if|..];
      unfold sum_depth, pair_depth; fold floor; lia || lra || reflexivity.
  - eexists. split; [apply enclose_tracks; [exact Plainly|exact Tracks]|].
    eapply enclose_sound; [|exact Floors|lia|apply shallow_if; [lia|exact Range]|lra].
    eapply deep_le; [exact Basis|lia|lra|fold floor; nra|subst w; cbn [tensor_function]; ring].
Qed.

(** ** From balls to pairs *)

Lemma in_range_stands x y share d : holds x y -> finite doubles share = true -> 0 <= d ->
  0 <= value share <= 1 -> value share <= (9 + d) * (u * u) -> is_within doubles x share = true ->
  stands d y (pair_in_range doubles x).
Proof.
  intros X Fs D Share Small Within. unfold stands, pair_in_range, all_finite.
  destruct (_ && _) eqn:Fine; [intros _|discriminate].
  apply andb_prop in Fine as [[[Fh Fl]%andb_prop Fb]%andb_prop Range].
  destruct (holds_encloses _ _ X Fh Fl Fb) as (? & ? & _ & Low & Error).
  cbn [values high low bound] in *.
  assert (Fa : finite doubles (fabs doubles (high x)) = true) by now rewrite finite_abs.
  assert (Above : above least_coefficient (Rabs (value (high x)))).
  { apply orb_prop in Range as [Z|Range]; [left|right].
    - rewrite (equal_0 _ _ (tracks_value _) Z). apply Rabs_R0.
    - destruct (below_power (-200) 0) as [[Fp _] Vp]; [easy..|].
      rewrite (tracks_at_most _ _ _ _ Fp Fa (tracks_value _) (tracks_abs _ _ (tracks_value _))), Vp
        in Range. revert Range. on_reals.
      now case Rle_bool_spec. }
  split; cbn [pair_values fst snd]; auto. rewrite Rabs_minus_sym. eapply Rle_trans; [exact Error|].
  unfold is_within in Within. rewrite (tracks_at_most _ (value (bound x)) _
    (fmul reals (value share) (fabs reals (value (high x))))) in Within; [|assumption| |track..].
  2: { apply finite_shrunk; [assumption..|]. apply Rabs_le. lra. }
  revert Within. on_reals. case Rle_bool_spec; [intros Within _|easy].
  eapply Rle_trans; [exact Within|]. set (h := Rabs (value (high x))) in *.
  destruct Above as [->|Above]; [rewrite !Rmult_0_r, RN_0; lra|].
  unfold least_coefficient in Above. rewrite bpow_eta in Above. simpl in Above. pose proof eta_pos.
  pose proof (RN_within (value share * h) ((9 + d) * (u * u) * h) ltac:(nra)). nra.
Qed.

(** Whatever ball pair_net.c finds for a coefficient, the pair that it keeps will do. *)
Theorem pair_of_stands x y : holds x y -> stands 0 y (pair_of doubles x).
Proof.
  intros X. unfold pair_of. destruct is_within eqn:Within; [|discriminate].
  assert (V : value (constant doubles 9 (-106)) = 9 * (u * u)).
  { rewrite (tracks_constant 9 (-106) eq_refl). on_reals.
    rewrite RN_exact by now apply double_constant.
    simpl. lra. }
  apply in_range_stands with (6 := Within); [assumption|reflexivity|lra..].
Qed.
