(** The ball of compensated Horner evaluation holds the polynomial's value. *)

From Knotary Require Export HornerStep BallProduct.

Definition polynomial (coefficients : list R) sigma :=
  fold_right (fun c y => c + sigma * y) 0 coefficients.

Lemma term_of_bound k a c : (0 <= k <= 1000)%Z -> encloses a c ->
  0 <= bound (term_of reals k a) /\
  (1 + 8000 * u) * share (IZR k) a - 3 * eta <= bound (term_of reals k a).
Proof.
  intros K A. pose proof (encloses_bound a c A). destruct A as (_ & _ & Dr & _).
  unfold term_of, share. on_reals.
  rewrite (constant_is _ (-106) (4 * (IZR k + 1) * (IZR k + 5) * u * u));
    [|rewrite !mult_IZR, !plus_IZR; simpl; lra|nia|lia].
  constants. pose proof eta_pos. assert (0 <= IZR k) by now apply IZR_le.
  assert (0 <= 4 * (IZR k + 1) * (IZR k + 5) * u * u * Rabs (high a)).
  { apply Rmult_le_pos, Rabs_pos. nra. }
  match goal with |- 0 <= ?r /\ _ => radius r end. lra.
Qed.

Lemma term_of_for k a c : (0 <= k <= 1000)%Z -> encloses a c ->
  term_for (IZR k) a 0 (term_of reals k a).
Proof.
  intros K A. destruct (term_of_bound k a c K A). pose proof eta_pos.
  pose proof (share_nonneg (IZR k) a (IZR_le _ _ (proj1 K)) (encloses_bound a c A)).
  repeat split; [apply RN_double|lra..].
Qed.

Definition at_most_size size (c : R) := Rabs c <= size.

(** All that is needed of the slope: it is about as large as each coefficient but the first. *)
Lemma slope_bounds balls cs : Forall2 encloses balls cs -> forall k slope,
  (1 <= k <= 1000 - Z.of_nat (length balls))%Z -> is_double slope -> 0 <= slope ->
  let final := slope_from reals k slope balls in
  is_double final /\ slope <= final /\ Forall (at_most_size (2 * final)) cs.
Proof.
  induction 1 as [|a c balls cs A _ IH]; intros k slope K D Pos; [simpl; auto with real|].
  cbn [slope_from length] in *. on_reals.
  rewrite (constant_is k 0 (IZR k)) by (lia || (simpl; lra)).
  pose proof (encloses_size a c A). pose proof (encloses_bound a c A).
  pose proof (Rabs_pos (high a)).
  destruct A as (Dh & _ & Dr & _). at_least (Rabs (high a) + bound a).
  assert (1 <= IZR k) by now apply IZR_le. set (size := RN (Rabs _ + _)) in *.
  assert (size <= RN (IZR k * size)) by (apply RN_above; [apply RN_double|nra]).
  set (next := RN (slope + _)).
  assert (slope <= next /\ size <= next) by (split; apply RN_above; try apply RN_double; auto; lra).
  destruct (IH (Z.succ k) next) as (Df & Above & Others); [lia|apply RN_double|lra|].
  repeat split; [easy|lra|]. constructor; [unfold at_most_size; lra|easy].
Qed.

Lemma polynomial_size size cs sigma : Rabs sigma <= 1 -> Forall (at_most_size size) cs ->
  Rabs (polynomial cs sigma) <= INR (length cs) * size.
Proof.
  intros Unit. induction 1 as [|c cs C%Rabs_le_inv _ IH]; [simpl; rewrite Rabs_R0; lra|].
  cbn [length]. rewrite S_INR. pose proof (product_within _ _ _ _ Unit IH). apply Rabs_le.
  change (polynomial (c :: cs) sigma) with (c + sigma * polynomial cs sigma). lra.
Qed.

Lemma invariant_le k sum y debt debt' :
  invariant k sum y debt -> debt <= debt' -> invariant k sum y debt'.
Proof. unfold invariant. intuition lra. Qed.

(** Underflow costs each step at most 5000 eta (1 + size). *)
Lemma loop_invariant sigma s s_low size balls cs : splits sigma s s_low -> 0 <= size ->
  Forall2 encloses balls cs -> Forall (at_most_size size) cs -> forall k a c extra term,
  (0 <= k <= 1000 - Z.of_nat (length cs))%Z -> 0 <= extra -> encloses a c ->
  term_for (IZR k) a extra term ->
  invariant (IZR k) (horner_loop reals s s_low term (terms_from reals (Z.succ k) balls))
            (polynomial (c :: cs) sigma)
            ((INR (length cs) + 1) * (5000 * eta * (1 + size)) - extra / 2).
Proof.
  intros Splits Size. pose proof eta_pos as Eta. assert (Tiny : 0 <= eta * size) by nra.
  induction 1 as [|b d balls cs B _ IH]; intros Sizes k a c extra term K Extra A Term;
    assert (K' : 0 <= IZR k <= 1000) by (split; apply IZR_le; lia).
  - simpl. rewrite Rmult_0_r, Rplus_0_r. eapply invariant_le; [eapply invariant_first; eauto|lra].
  - pose proof (polynomial_size _ _ sigma (proj1 (proj2 Splits)) Sizes) as Value.
    assert (N : INR (length (d :: cs)) <= 1000) by (rewrite INR_IZR_INZ; apply IZR_le; lia).
    cbn [length] in *. rewrite S_INR in *. pose proof (pos_INR (length cs)).
    assert (Next : (0 <= Z.succ k <= 1000 - Z.of_nat (length cs))%Z) by lia.
    specialize (IH (Forall_inv_tail Sizes) _ b d 0 _ Next (Rle_refl 0) B
                   (term_of_for (Z.succ k) b d ltac:(lia) B)).
    rewrite succ_IZR in IH. set (cost := 5000 * eta * (1 + size)) in *.
    assert (0 <= (INR (length cs) + 1) * cost <= 1000 * cost)
      by (assert (0 <= cost) by (unfold cost; lra); nra).
    eapply invariant_le;
      [refine (invariant_step _ _ _ _ _ _ _ _ _ _ _ Splits K' _ Extra IH A Term); lra|].
    assert (eta * Rabs (polynomial (d :: cs) sigma) <= eta * (1000 * size))
      by (apply Rmult_le_compat_l; nra).
    unfold cost in *. lra.
Qed.

Lemma horner_encloses centre k x a c balls cs : is_double centre -> is_double x ->
  let sigma := (x - centre) * bpow radix2 k in
  Rabs sigma <= 1 -> encloses a c -> Forall2 encloses balls cs -> (length cs < 1000)%nat ->
  encloses (horner_with reals false centre (bpow radix2 k) x a balls) (polynomial (c :: cs) sigma).
Proof.
  intros Dc Dx sigma Unit A Others Length. pose proof eta_pos.
  assert (Same : length balls = length cs) by (clear Length; induction Others; simpl; congruence).
  destruct (slope_bounds _ _ Others 1%Z 0 ltac:(lia) double_0 (Rle_refl 0)) as (Ds & Slope & Sizes).
  set (slope := slope_from _ _ _ _) in *. set (cost := 5000 * eta * (1 + 2 * slope)).
  assert (Tiny : 0 <= eta * slope) by nra.
  assert (Term : term_for 0 a (2000 * cost) (constant_term reals false a balls)).
  { destruct (term_of_bound 0 a c ltac:(lia) A) as [Nonneg Bound].
    pose proof (share_nonneg 0 a (Rle_refl 0) (encloses_bound a c A)).
    assert (Db : is_double (bound (term_of reals 0 a))) by apply RN_double.
    unfold term_for, constant_term. set (b := bound (term_of _ _ _)) in *. cbn [slope_from].
    constants. rewrite Rmult_0_l, RN_0, Rplus_0_l, RN_0. change (slope_from _ _ _ _) with slope.
    destruct (sum_at_least 1 slope (double_integer 1 eq_refl) Ds ltac:(lra)) as [? Sum].
    apply (Rmult_le_compat_l eta) in Sum; [|lra].
    at_least (2 * normal * RN (1 + slope)). at_least (b + RN (2 * normal * RN (1 + slope))).
    repeat split; [apply RN_double|unfold cost; lra..]. }
  assert (Cost : 0 <= cost) by (unfold cost; lra).
  apply (loop_invariant _ _ _ (2 * slope) balls cs (variable_splits x centre k Dx Dc Unit))
    with (c := c) (k := 0%Z) in Term; auto; try lia; try lra.
  destruct Term as (Dh & Dl & Dr & _ & Bound). apply two_sum_encloses; auto. apply Rabs_le_inv.
  assert (INR (length cs) <= 999) by (rewrite INR_IZR_INZ; apply IZR_le; lia).
  assert (INR (length cs) * cost <= 999 * cost) by nra.
  fold cost sigma in Bound. unfold potential in Bound. on_reals.
  change (Z.succ 0) with 1%Z in Bound. lra.
Qed.

(** If every coefficient is exactly 0, so is every operation. *)
Ltac zeros :=
  repeat rewrite ?Rmult_0_l, ?Rmult_0_r, ?Rplus_0_l, ?RN_0, ?Rabs_R0, ?Ropp_0, ?Rminus_0_r.

Lemma term_of_0 k a c : encloses a c -> exact_0 a -> term_of reals k a = Triple 0 0 0 /\ c = 0.
Proof.
  intros A Z. destruct (exact_0_encloses a c A Z) as [L C], Z as [H B].
  unfold term_of. on_reals. rewrite H, L, B. now zeros.
Qed.

Lemma loop_0 sigma s s_low balls cs : Forall2 encloses balls cs -> Forall exact_0 balls -> forall k,
  horner_loop reals s s_low (Triple 0 0 0) (terms_from reals k balls) = Triple 0 0 0 /\
  polynomial cs sigma = 0.
Proof.
  induction 1 as [|a c balls cs A _ IH]; intros Zero k; [easy|]. cbn [terms_from horner_loop].
  destruct (term_of_0 k a c A (Forall_inv Zero)) as [-> ->].
  destruct (IH (Forall_inv_tail Zero) (Z.succ k)) as [-> Value].
  split; [|simpl; rewrite Value; ring]. unfold horner_step, product_error, sum_error. on_reals.
  now zeros.
Qed.

Lemma horner_0 centre scale x sigma a c balls cs : encloses a c -> Forall2 encloses balls cs ->
  Forall exact_0 (a :: balls) ->
  encloses (horner_with reals true centre scale x a balls) (polynomial (c :: cs) sigma).
Proof.
  intros A Others Zero. destruct (term_of_0 0 a c A (Forall_inv Zero)) as [Term ->].
  unfold horner_with. replace (constant_term _ _ _ _) with (Triple 0 0 0).
  - edestruct (fun s s_low => loop_0 sigma s s_low _ _ Others (Forall_inv_tail Zero)) as [-> Value].
    apply two_sum_encloses; try apply double_0. simpl. rewrite Value. lra.
  - unfold constant_term. rewrite Term. injection Term as -> -> _. on_reals. now zeros.
Qed.

Lemma terms_track balls balls' : Forall2 tracks_ball balls balls' -> forall k,
  Forall2 tracks_ball (terms_from doubles k balls) (terms_from reals k balls').
Proof.
  induction 1 as [|a a' ? ? (H & L & B) _ IH]; intros k; constructor; [|apply IH].
  unfold tracks_ball, term_of. cbn [high low bound]. repeat split; track.
Qed.

Lemma slope_tracks balls balls' : Forall2 tracks_ball balls balls' -> forall k slope slope',
  tracks slope slope' ->
  tracks (slope_from doubles k slope balls) (slope_from reals k slope' balls').
Proof. induction 1 as [|a a' ? ? (H & L & B) _ IH]; intros; [assumption|]. apply IH. track. Qed.

Lemma loop_tracks s s' s_low s_low' terms terms' : tracks s s' -> tracks s_low s_low' ->
  Forall2 tracks_ball terms terms' -> forall term term', tracks_ball term term' ->
  tracks_ball (horner_loop doubles s s_low term terms) (horner_loop reals s' s_low' term' terms').
Proof.
  intros S Low. induction 1 as [|a a' ? ? A _ IH]; intros term term' Term; [assumption|].
  destruct (IH _ _ A) as (? & ? & ?), Term as (? & ? & ?).
  cbn [horner_loop]. unfold tracks_ball, horner_step. cbn [high low bound]. repeat split; track.
Qed.

Lemma horner_tracks zero centre scale scale' x a a' balls balls' :
  tracks scale scale' -> tracks_ball a a' -> Forall2 tracks_ball balls balls' ->
  tracks_ball (horner_with doubles zero centre scale x a balls)
              (horner_with reals zero (value centre) scale' (value x) a' balls').
Proof.
  intros Scale A Others. unfold horner_with.
  set (sum := horner_loop doubles _ _ _ _). set (sum' := horner_loop reals _ _ _ _).
  enough (tracks_ball sum sum') as (H & L & B) by exact (two_sum_tracks _ _ _ _ _ _ H L B).
  apply loop_tracks; [track|track|apply terms_track, Others|].
  pose proof (slope_tracks _ _ (Forall2_cons _ _ A Others) 0%Z _ _ (tracks_constant 0 0)).
  destruct A as (? & ? & ?). unfold tracks_ball, constant_term, term_of. cbn [high low bound].
  destruct zero; repeat split; track.
Qed.

Lemma all_hold balls cs : Forall2 holds balls cs -> exists balls',
  Forall2 tracks_ball balls balls' /\ Forall2 encloses balls' cs /\
  (forallb (twofold_is_zero doubles) balls = true -> Forall exact_0 balls').
Proof.
  induction 1 as [|a c balls cs (a' & T & E) _ (balls' & Ts & Es & Zero)]; [now exists nil|].
  exists (a' :: balls'). repeat split; auto. intros [Z Zs]%andb_prop. eauto using is_zero_exact.
Qed.

Theorem horner_holds centre scale k x a c balls cs :
  let sigma := (value x - value centre) * bpow radix2 k in
  tracks scale (bpow radix2 k) -> Rabs sigma <= 1 ->
  holds a c -> Forall2 holds balls cs -> (length cs < 1000)%nat ->
  holds (horner centre scale x a balls) (polynomial (c :: cs) sigma).
Proof.
  intros sigma Scale Unit (a' & T & A) (balls' & Ts & Others & Zero)%all_hold Length.
  eexists. split; [apply horner_tracks; eassumption|].
  destruct (forallb _ (a :: balls)) eqn:Test.
  - apply andb_prop in Test as [Z Zs]. apply horner_0; eauto using is_zero_exact.
  - apply horner_encloses; auto with double.
Qed.
