(** The distances from a parameter to the knots, the guards of [measure], and one axis's basis. *)

From Knotary Require Import Model.
From Knotary Require Export SizedBasis.

(** The pair holds [y] as [twofold_is_tight] demands. *)
Definition tightness := 1.25 * (u * u).
Record tight (y : R) (a : R * R) : Prop := {
  tight_doubles : is_double (fst a) /\ is_double (snd a);
  tight_low : Rabs (snd a) <= u * Rabs (fst a);
  tight_error : Rabs (fst a + snd a - y) <= tightness * Rabs (fst a);
  tight_exact : snd a = 0 -> y = fst a
}.

Lemma tight_double y : is_double y -> tight y (y, 0).
Proof. split; unfold tightness; simpl; auto with double; split_Rabs; lra. Qed.

Lemma distance_shape doubles y a z b : tight y a -> tight z b ->
  let d := distance reals doubles a b in
  is_double (high d) /\ is_double (low d) /\ bound d = high d /\ Rabs (low d) <= u * Rabs (high d).
Proof.
  intros [[] _ _ _] [[] _ _ _]. unfold distance. destruct doubles; on_reals;
    auto 7 using sum_error_small with double.
Qed.

Lemma distance_exact doubles y a z b : tight y a -> tight z b -> snd a = 0 -> snd b = 0 ->
  let d := distance reals doubles a b in high d + low d = y - z.
Proof.
  intros [[] _ _ Y] [[] _ _ Z] A B. rewrite (Y A), (Z B). unfold distance. rewrite A, B.
  destruct doubles; on_reals;
    [|rewrite Rplus_0_r, Rminus_0_r, !(RN_exact (sum_error _ _ _)) by auto with double];
    rewrite !sum_error_exact by (rewrite <- ?sum_error_exact; auto with double); ring.
Qed.

Lemma distance_error y a z b x : tight y a -> tight z b -> x = fst a \/ x = fst b ->
  let d := distance reals false a b in
  Rabs (high d + low d - (y - z)) <= 7.6 * (u * u) * (Rabs x + Rabs (high d)).
Proof.
  intros A B X d. destruct (distance_shape false _ _ _ _ A B) as (_ & _ & _ & Low). fold d in Low.
  destruct a as [ah al], b as [bh bl], A as [[] Al Ae _], B as [[] Bl Be _].
  unfold tightness in *. cbn [fst snd] in *. set (s := Rabs x + Rabs (ah - bh)).
  assert (Rabs ah <= s /\ Rabs bh <= s /\ Rabs (ah - bh) <= s /\ 0 <= s) as (? & ? & ? & ?)
    by (unfold s; clear - X; split_Rabs; lra).
  assert (upto u s al /\ upto u s bl /\ upto 1 s (ah + - bh)) as (? & ? & Gap)
    by (unfold upto, Rminus in *; lra).
  assert (upto (1.25 * (u * u)) s (ah + al - y) /\ upto (1.25 * (u * u)) s (bh + bl - z)) as []
    by (unfold upto; lra).
  apply rounding_sum, upto_opp in Gap; auto with double.
  rewrite Ropp_minus_distr, <- sum_error_exact in Gap by auto with double.
  set (e := sum_error reals ah (- bh)) in *. set (r := RN (e + al)).
  assert (upto (u * (2 * u)) s (r - (e + al)))
    by (apply rounding_sum; [apply RN_double|easy|bounded]).
  set (rest := RN (r + - bl)). assert (upto (u * (3.01 * u)) s (rest - (r + - bl))).
  { apply rounding_sum; [apply RN_double|auto with double|].
    bounded_as (r - (e + al) + e + al - bl). }
  assert (Sum : high d + low d = ah - bh - e + rest).
  { unfold d, distance. on_reals. cbn [fst snd].
    rewrite (sum_error_exact (RN _)) by auto with double.
    change (RN (RN (_ + al) - bl)) with rest. unfold e. rewrite sum_error_exact by auto with double.
    ring. }
  assert (Error : upto (7.55 * (u * u)) s (high d + low d - (y - z))).
  { rewrite Sum. bounded_as (ah + al - y - (bh + bl - z) + (r - (e + al)) + (rest - (r + - bl))). }
  assert (Near : upto (3 * u) s (high d + low d - (ah - bh))).
  { rewrite Sum. bounded_as (al - bl + (r - (e + al)) + (rest - (r + - bl))). }
  unfold upto in Error, Near. enough (7.55 * s <= 7.6 * (Rabs x + Rabs (high d))) by lra.
  unfold s in Near |- *. pose proof (Rabs_pos x) as P. clear - Near Low P.
  set (size := Rabs x) in *. clearbody size d. split_Rabs; lra.
Qed.

(** One axis of the true query: derivative [d] of degree [p], with the knots [t], at [x]. *)
Record direction := Direction { its_degree : nat; its_order : nat; its_knot : nat -> R; its_x : R }.

Record describes (a : task R) (truth : direction) : Prop := {
  same_degree : degree a = its_degree truth;
  same_order : order a = its_order truth;
  in_span : span (degree a) (its_knot truth) (its_x truth);
  knots_tight : forall k, (1 <= k <= 2 * degree a)%nat -> tight (its_knot truth k) (knot a k);
  parameter_tight : tight (its_x truth) (parameter a);
  no_lows : all_doubles a = true -> snd (parameter a) = 0 /\ forall k, snd (knot a k) = 0;
  by_parts_order : differenced a = true -> order a <> O;
  some_run : (1 <= runs a)%nat
}.

Section Axis.
Variables (a : task R) (near : R).

Definition slack_of := if all_doubles a then 0 else 7.7 * (Rabs (fst (parameter a)) / near + 1).

Lemma unless_zero_cases d other : is_double (high d) ->
  is_double (snd (parameter a)) -> is_double (snd other) ->
  (all_doubles a = true -> snd (parameter a) = 0 /\ snd other = 0) ->
  unless_zero reals a d other = high d \/ high d = 0 /\ snd (parameter a) = 0 /\ snd other = 0.
Proof.
  intros Dh Dx Do Lows. unfold unless_zero. rewrite whole_0. on_reals.
  case Req_bool_spec; [right|now left]. destruct (all_doubles a); [tauto|].
  match goal with H : RN _ = 0 |- _ => apply add_is_0 in H as Sum; auto with double end.
  pose proof (Rabs_pos (high d)). pose proof (Rabs_pos (snd other)).
  pose proof (Rabs_pos (snd (parameter a))).
  pose proof (RN_nonneg (Rabs (snd (parameter a)) + Rabs (snd other)) ltac:(lra)).
  assert (Z : RN (Rabs (snd (parameter a)) + Rabs (snd other)) = 0) by lra.
  apply add_is_0 in Z; auto with double. rewrite <- Rabs_R0 in Z. repeat split; split_Rabs; lra.
Qed.

(** A distance is an exact 0, or is far enough from 0 for its error to be a small share of it. *)
Lemma distance_sized y b z c other : tight y b -> tight z c ->
  b = parameter a /\ c = other \/ b = other /\ c = parameter a ->
  (all_doubles a = true -> snd (parameter a) = 0 /\ snd other = 0) ->
  let d := distance reals (all_doubles a) b c in
  0 < near <= unless_zero reals a d other -> 0 <= slack_of <= 1e14 ->
  sized 1.04 slack_of (y - z) (y - z) d /\ above (0.9999 * near) (y - z).
Proof.
  intros B C Which Lows d Near Slack.
  destruct (distance_shape (all_doubles a) _ _ _ _ B C) as (Dh & Dl & Size & Low).
  pose proof (distance_exact (all_doubles a) _ _ _ _ B C) as Exact. cbv zeta in Exact.
  fold d in Dh, Dl, Size, Low, Exact.
  assert (is_double (snd (parameter a)) /\ is_double (snd other) /\
          (snd (parameter a) = 0 /\ snd other = 0 -> snd b = 0 /\ snd c = 0)) as (? & ? & Both).
  { destruct B as [[]], C as [[]], Which as [[]|[]]; subst; tauto. }
  destruct (unless_zero_cases d other) as [Kept|(Z & ?)]; try easy.
  - rewrite Kept in Near. rewrite (Rabs_pos_eq (high d)) in Low by lra. apply Rabs_le_inv in Low.
    assert (Error : Rabs (high d + low d - (y - z)) <= 0.99 * slack_of * (u * u) * high d).
    { unfold slack_of, d in *. destruct (all_doubles a).
      - rewrite Exact, Rminus_diag_eq, Rabs_R0; [lra|tauto..].
      - fold d in Near |- *. eapply Rle_trans.
        { apply (distance_error _ _ _ _ (fst (parameter a)) B C).
          destruct Which as [[E _]|[_ E]]; rewrite E; auto. }
        fold d. rewrite (Rabs_pos_eq (high d)) by lra. set (x := Rabs _).
        assert (0 <= x / near) by (apply div_nonnegative; [apply Rabs_pos|lra]).
        assert (x = x / near * near) by (field; lra). nra. }
    apply Rabs_le_inv in Error. assert (slack_of * high d <= 1e14 * high d) by nra.
    assert (0.9999 * high d <= y - z) by lra. split; [|right; lra].
    split; rewrite ?Size; try easy; apply Rabs_le; try lra. nra.
  - rewrite Z, Rabs_R0 in Low. assert (L : low d = 0) by (split_Rabs; lra).
    rewrite <- Exact by tauto.
    split; [|left; lra]. split; rewrite ?Size; try easy; apply Rabs_le; rewrite ?Z, ?L; lra.
Qed.

Lemma smaller_le x y : smaller reals x y <= x /\ smaller reals x y <= y.
Proof. unfold smaller. on_reals. case Rle_bool_spec; lra. Qed.

Lemma nearest_le n k : (k < n)%nat ->
  nearest reals a n <= unless_zero reals a (to_left reals a k) (knot_before a k) /\
  nearest reals a n <= unless_zero reals a (to_right reals a k) (knot_after a k).
Proof.
  induction 1 as [|n _ IH]; cbn [nearest];
    match goal with |- smaller _ ?x (smaller _ ?y ?z) <= _ /\ _ =>
      pose proof (smaller_le y z); pose proof (smaller_le x (smaller reals y z)) end; lra.
Qed.

Lemma least_size_small : 0 < least_size <= u * u * u.
Proof. split; [apply bpow_gt_0|]. rewrite <- u_bpow, <- !bpow_plus. now apply bpow_le. Qed.

Lemma doubt_covers : 0 < near -> 1 <= INR (degree a) <= 256 ->
  0 <= slack_of /\ 2.01 * slack_of * INR (degree a) * (u * u) <= 0.99 * raw_doubt reals a near.
Proof.
  intros Near P. unfold slack_of, raw_doubt. destruct (all_doubles a); [rewrite whole_0; lra|].
  unfold whole at 1. rewrite in_units, <- INR_IZR_INZ, mult_INR, whole_1.
  2: { rewrite INR_IZR_INZ in P. destruct P as [_ P%le_IZR]. lia. }
  on_reals. replace (INR 16) with 16 by (simpl; lra). set (x := _ / near).
  assert (0 <= x) by (apply div_nonnegative; [apply Rabs_pos|lra]).
  pose proof (RN_error x) as E%Rabs_le_inv. rewrite Rabs_pos_eq in E by easy.
  pose proof least_size_small. pose proof least_size_eta.
  assert (Inner : (1 - 2 * u) * (0.9999 * (x + 1)) <= RN (RN x + 1)) by (apply RN_loses; lra).
  assert ((1 - 2 * u) * (15.9 * INR (degree a) * (u * u) * (x + 1))
          <= RN (16 * INR (degree a) * (u * u) * RN (RN x + 1))) by (apply RN_loses; [|right]; nra).
  nra.
Qed.

End Axis.

(** The guards keep every size of an axis above these. *)
Definition ratio_of (a : task R) := 0.999 * least_share a.
Definition steep_of (a : task R) := 0.999 / widest a.
Definition floor_of (a : task R) := ratio_of a ^ degree a * steep_of a ^ order a.

Record guarded (a : task R) : Prop := {
  degree_small : (degree a <= 256)%nat;
  share_range : 0 < least_share a <= 1;
  widest_range : 1 <= widest a;
  floor_roomy : least_size <= floor_of a * steep_of a
}.

Lemma guarded_ranges a : guarded a ->
  INR (degree a) <= 256 /\ 0 < ratio_of a <= 1 /\ 0 < steep_of a <= 1 /\ 0 < floor_of a <= 1.
Proof.
  intros [P%le_INR ? ? _]. rewrite (INR_IZR_INZ 256) in P.
  assert (Ratio : 0 < ratio_of a <= 1) by (unfold ratio_of; lra).
  assert (Steep : 0 < steep_of a <= 1).
  { assert (steep_of a * widest a = 0.999) by (unfold steep_of; field; lra). nra. }
  pose proof (power_range _ (degree a) Ratio). pose proof (power_range _ (order a) Steep).
  unfold floor_of. repeat split; easy || nra.
Qed.

(** A doubt in units of u^2, less a hundredth for the roundings of their sum. *)
Definition in_u2 (doubt : R) := 0.99 * doubt / (u * u).

Lemma measure_passes a p t x doubt : guarded a -> degree a = S p ->
  describes a (Direction (degree a) (order a) t x) -> measure reals a = Some doubt ->
  0 <= doubt <= u / 128 /\ exists slack, 2.01 * slack * INR (degree a) <= in_u2 doubt /\
  measured (degree a) (row p (to_left reals a)) (row p (to_right reals a))
    (fun k => x - t (degree a - k)%nat) (fun k => t (S (degree a) + k)%nat - x)
    slack (ratio_of a) (steep_of a).
Proof.
  intros G P [_ _ Span Knots X Lows _ _]. cbn [its_knot its_x] in *.
  destruct (guarded_ranges a G) as (Few & Ratio & Steep & _), G as [_ Share Wide _].
  unfold measure. destruct (Nat.eqb_spec (degree a) 0); [lia|]. rewrite !power_exact by easy.
  set (near := nearest _ _ _). set (width := whole_width _ _). on_reals.
  destruct (_ || _) eqn:Cap; [|easy]. case Rle_bool_spec; [intros Tiny|easy].
  case Rle_bool_spec; [intros Apart|easy]. case Rle_bool_spec; [intros Narrow [= <-]|easy].
  rewrite bpow_eta in Tiny. simpl in Tiny. pose proof eta_pos.
  assert (1 <= INR (degree a)) by (apply (le_INR 1); lia).
  destruct (doubt_covers a near) as [Slack Covers]; try lra.
  assert (raw_doubt reals a near <= u / 128).
  { unfold raw_doubt in *. destruct (all_doubles a); [rewrite whole_0; lra|].
    revert Cap. cbn [orb]. case Rle_bool_spec; [intros L%Rabs_le_inv; simpl bpow in L; lra|easy]. }
  clear Cap. assert (slack_of a near <= slack_of a near * INR (degree a)) by nra.
  split; [lra|]. exists (slack_of a near). split; [unfold in_u2; lra|].
  assert (Each : forall k, (k < degree a)%nat ->
    let y := x - t (degree a - k)%nat in let z := t (S (degree a) + k)%nat - x in
    (sized 1.04 (slack_of a near) y y (to_left reals a k) /\ above (0.9999 * near) y) /\
    (sized 1.04 (slack_of a near) z z (to_right reals a k) /\ above (0.9999 * near) z)).
  { intros k K. destruct (nearest_le a _ _ K) as [L R]. fold near in L, R.
    split; [apply distance_sized with (other := knot_before a k)
           |apply distance_sized with (other := knot_after a k)];
      auto; try (apply Knots; lia); try lra; try (split; [lra|assumption]);
      intros [? Z]%Lows; (split; [easy|apply Z]). }
  split; try easy; try lra.
  { intros k K. rewrite !row_eq by lia. split; apply (Each k K). }
  intros k l K L w.
  assert (0 < w <= 1.0001 * width) as [Positive Within].
  { destruct (Each p) as [[Left _] [Right _]]; [lia|].
    assert (Highs : forall e y d, e <= 1e14 -> sized 1.04 e y y d -> 0.99999 * y <= high d).
    { intros e y d ? Z. pose proof (sized_nonnegative _ _ _ _ _ Z).
      destruct Z as [_ _ ?%Rabs_le_inv _ ?%Rabs_le_inv]. nra. }
    assert (Small : slack_of a near <= 1e14) by lra.
    pose proof (Highs _ _ _ Small Left). pose proof (Highs _ _ _ Small Right).
    destruct Span as [Sorted ? _]. pose proof (Sorted (degree a - p) (degree a - k) ltac:(lia))%nat.
    pose proof (Sorted (S (degree a) + l) (S (degree a) + p) ltac:(lia))%nat.
    pose proof (Sorted (degree a - k) (degree a) ltac:(lia))%nat.
    pose proof (Sorted (S (degree a)) (S (degree a) + l) ltac:(lia))%nat.
    pose proof (add_error _ _ (proj1 (sized_doubles _ _ _ _ _ Left))
                              (proj1 (sized_doubles _ _ _ _ _ Right))) as E%Rabs_le_inv.
    rewrite Rabs_pos_eq in E by lra. unfold w, width, whole_width.
    replace (Nat.pred (degree a)) with p by lia. on_reals. lra. }
  assert (Inverse : w * / w = 1) by (field; lra). pose proof (Rinv_0_lt_compat _ Positive).
  assert (Near : ratio_of a * w <= 0.9999 * near).
  { pose proof (RN_error_rounded (least_share a * width)) as E%Rabs_le_inv.
    rewrite Rabs_pos_eq in E by (apply RN_nonneg; nra). unfold ratio_of. nra. }
  assert (Far : forall y, above (0.9999 * near) y -> above (ratio_of a) (y / w)).
  { intros y [->|Y]; [left; lra|right]. apply Rmult_le_reg_r with w; [easy|].
    replace (y / w * w) with y by (field; lra). lra. }
  repeat split; [easy| |apply Far, (Each k K)|apply Far, (Each l L)].
  assert (steep_of a * widest a = 0.999) by (unfold steep_of; field; lra).
  apply Rmult_le_reg_r with w; [easy|]. nra.
Qed.

(** Every function of an axis that [measure] accepts has the depth 8p. *)
Lemma basis_deep a truth doubt : guarded a -> describes a truth -> measure reals a = Some doubt ->
  0 <= doubt <= u / 128 /\ forall i, (i <= degree a)%nat ->
  deep (basis_depth (degree a)) (in_u2 doubt) (floor_of a)
        (function_of (differenced a) (order a) (degree a) (its_knot truth) (its_x truth) i)
        (basis reals a i).
Proof.
  intros G D Passed. destruct (guarded_ranges a G) as (? & ? & ? & _).
  pose proof (floor_roomy a G) as Room. unfold floor_of in Room.
  set (t := its_knot truth). set (x := its_x truth).
  assert (0 <= doubt <= u / 128 /\ exists slack, 2.01 * slack * INR (degree a) <= in_u2 doubt /\
    measured (degree a) (row (Nat.pred (degree a)) (to_left reals a))
      (row (Nat.pred (degree a)) (to_right reals a)) (fun k => x - t (degree a - k)%nat)
      (fun k => t (S (degree a) + k)%nat - x) slack (ratio_of a) (steep_of a))
    as (Range & slack & Covers & Good).
  { destruct (Nat.eq_dec (degree a) 0) as [Z|]; [|apply measure_passes; destruct D; easy || lia].
    unfold measure in Passed. rewrite Z, whole_0 in *. injection Passed as <-. split; [lra|].
    exists 0. unfold in_u2. split; [|split]; try easy; lra. }
  split; [easy|]. intros i I.
  destruct (slopes_sized _ _ _ _ _ _ _ _ Good (order a) (degree a) t x (differenced a))
    as [s Sized];
    [easy|easy|simpl; lra|].
  exists (s i). destruct (Sized i I) as [Above Level]. split; [easy|].
  unfold basis_depth. rewrite mult_INR. replace (INR 8) with 8 by (simpl; lra).
  eapply sized_le; [exact Level|lra..].
Qed.
