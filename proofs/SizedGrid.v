(** src/evaluate/grid_lines.c: the balls along the outer axis become the coefficients of a curve,
    and their largest relative radius is added to its doubt. *)

From Knotary Require Export SizedKernel.

Definition share_at (spare : nat) := power doubles (-70 - Z.of_nat spare).

Lemma widen_within x spare : forall fewer, widen doubles x spare = Some fewer ->
  (fewer <= spare)%nat /\ is_within doubles x (share_at fewer) = true.
Proof.
  induction spare
    as [|n IH]; intros fewer; cbn [widen]; destruct is_within eqn:Within; try discriminate.
  1,2: intros [= <-]; now split.
  intros []%IH. split; [lia|assumption].
Qed.

Lemma widen_all_within line : forall spare last, widen_all doubles line spare = Some last ->
  (last <= spare)%nat /\ forall x, In x line ->
  exists n, (last <= n <= spare)%nat /\ is_within doubles x (share_at n) = true.
Proof.
  induction line as [|first rest IH]; intros spare last; cbn [widen_all]; [now intros [= <-]|].
  destruct widen as [fewer|] eqn:E; [|discriminate]. apply widen_within in E as [? Within].
  intros [? Rest]%IH. split; [lia|]. intros x [<-|(n & ? & ?)%Rest]; [exists fewer|exists n];
    (split; [lia|assumption]).
Qed.

Lemma some_equal {T} (a b : T) : Some a = Some b -> a = b.
Proof. congruence. Qed.

(** The balls of the columns hold the coefficients [y] of the line's curve. *)
Lemma curve_holds inner truth line column y ball :
  served 2 inner truth -> differenced inner = false ->
  (forall j, (j <= degree inner)%nat -> In (column j) line /\ holds (column j) (y j)) ->
  line_ball doubles inner line column = Some ball ->
  holds ball (tensor [truth] (fun js => y (hd O js))).
Proof.
  intros Inner Plain Columns. unfold line_ball.
  destruct widen_all as [spare|] eqn:Widened; [|discriminate].
  destruct doubts as [total|] eqn:E; [|discriminate]. intros <-%some_equal.
  apply widen_all_within in Widened as [Spare Each].
  destruct (served_axes 2 [inner] [truth] total) as (total' & Tracks & Passed);
    [unfold max_axes; lia|simpl; lia|now constructor|assumption|].
  set (e := (-70 - Z.of_nat spare)%Z). pose proof (bpow_gt_0 radix2 e).
  assert (Small : bpow radix2 e <= bpow radix2 (-70)) by (apply bpow_le; lia). simpl in Small.
  apply (contraction_holds _ _ _ (bpow radix2 e / (u * u)) _ _ _ (RN
      (total' + bpow radix2 e)) Passed).
  - lra.
  - exists (fun _ => 0). intros j [(n & ? & Within)%Each Holds]%Columns. rewrite Plain.
    destruct (below_power (-70 - Z.of_nat n) 0) as [[F _] V]; [lia..|].
    pose proof (bpow_gt_0 radix2 (-70 - Z.of_nat n)).
    pose proof (bpow_le radix2 (-70 - Z.of_nat n) e ltac:(lia)).
    apply in_range_stands with (6 := Within); [exact Holds|exact F|unfold share_at; lra..].
  - rewrite <- (power_exact e) by lia. apply tracks_add; [assumption|apply tracks_constant].
  - destruct Passed as [_ _ _ _ ? [Double ?]].
    pose proof (sum_at_least total' (bpow radix2 e) Double
                  ltac:(apply generic_format_FLT_bpow; easy || lia) ltac:(lra)). lra.
Qed.

(** A value of a surface on a line of a grid. The first index of [c] is along the inner axis. *)
Theorem line_ball_holds inner outer along across c net line column ball :
  served 2 inner along -> served 2 outer across -> differenced inner = false ->
  (forall j, (j <= degree inner)%nat ->
     represents (stands 0) [outer] (fun js => c (j :: js)) (net j) /\
     value_ball doubles [outer] (net j) = Some (column j) /\ In (column j) line) ->
  line_ball doubles inner line column = Some ball -> holds ball (tensor [along; across] c).
Proof.
  intros Inner Outer Plain Columns.
  apply (curve_holds inner along line column (fun j => tensor [across] (fun js => c (j :: js))));
    [assumption..|].
  intros j (Net & Ball & ?)%Columns. split; [assumption|].
  apply (value_ball_holds 2) with (4 :=
    Net); [unfold max_axes; lia|simpl; lia|now constructor|exact Ball].
Qed.
