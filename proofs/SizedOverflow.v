(** The kernel on IEEE numbers does what it does on the reals, wherever its result is finite. *)

From Flocq Require Import BinarySingleNaN.
From Knotary Require Import Model.
From Knotary Require Export SizedModel Balls.

(** [y] is finite and is [z], which is at most 2^e. *)
Definition below (e : Z) (y : double) (z : R) :=
  finite doubles y = true /\ value y = z /\ Rabs z <= bpow radix2 e.

Lemma below_tracks e y z : below e y z -> tracks y z.
Proof. now intros (_ & H & _) _. Qed.

Lemma below_le e f y z : below e y z -> (e <=? f)%Z = true -> below f y z.
Proof. intros (? & ? & ?) L%Z.leb_le%(bpow_le radix2). repeat split; auto. lra. Qed.

Lemma rounds_below e z : (0 <= e < 1024)%Z -> Rabs z <= bpow radix2 e ->
  Rabs (RN z) <= bpow radix2 e /\ Rlt_bool (Rabs (RN z)) (bpow radix2 1024) = true.
Proof.
  intros [? E%(bpow_lt radix2)] Z. assert (Rabs (RN z) <= bpow radix2 e).
  { rewrite <- RN_abs. apply RN_below; [|exact Z]. apply generic_format_FLT_bpow; easy || lia. }
  split; [|apply Rlt_bool_true]; lra.
Qed.

Definition one_more e f := (Z.max 0 (Z.max e f) + 1)%Z.

Lemma sum_below e f x y : Rabs x <= bpow radix2 e -> Rabs y <= bpow radix2 f ->
  Rabs (x + y) <= bpow radix2 (one_more e f).
Proof.
  unfold one_more. set (m := Z.max _ _). rewrite bpow_plus_1. pose proof (Rabs_triang x y).
  pose proof (bpow_le radix2 e m ltac:(lia)). pose proof (bpow_le radix2 f m ltac:(lia)). simpl.
  lra.
Qed.

Lemma below_add e f a x b y : below e a x -> below f b y -> (one_more e f <? 1024)%Z = true ->
  below (one_more e f) (fadd doubles a b) (fadd reals x y).
Proof.
  intros (Fa & <- & A) (Fb & <- & B) E%Z.ltb_lt.
  destruct (rounds_below (one_more e f) (value a + value b)) as [? Small];
    [unfold one_more in *; lia|now apply sum_below|].
  pose proof (Bplus_correct 53 1024 _ _ mode_NE a b Fa Fb) as C.
  change (round _ _ _ _) with (RN (value a + value b)) in C.
  rewrite Small in C. repeat split; [apply C..|assumption].
Qed.

Lemma below_sub e f a x b y : below e a x -> below f b y -> (one_more e f <? 1024)%Z = true ->
  below (one_more e f) (fsub doubles a b) (fsub reals x y).
Proof.
  intros (Fa & <- & A) (Fb & <- & B) E%Z.ltb_lt. rewrite <- Rabs_Ropp in B.
  destruct (rounds_below (one_more e f) (value a - value b)) as [? Small];
    [unfold one_more in *; lia|now apply sum_below|].
  pose proof (Bminus_correct 53 1024 _ _ mode_NE a b Fa Fb) as C.
  change (round _ _ _ _) with (RN (value a - value b)) in C.
  rewrite Small in C. repeat split; [apply C..|assumption].
Qed.

Lemma below_neg e a x : below e a x -> below e (fneg doubles a) (fneg reals x).
Proof.
  intros (F & <- & A). split; [now rewrite finite_neg|]. split; [apply B2R_Bopp|].
  simpl. now rewrite Rabs_Ropp.
Qed.

Lemma below_abs e a x : below e a x -> below e (fabs doubles a) (fabs reals x).
Proof.
  intros (F & <- & A). split; [now rewrite finite_abs|]. split; [apply B2R_Babs|].
  simpl. now rewrite Rabs_Rabsolu.
Qed.

Lemma below_power e f : (-1074 <= e <= f)%Z -> (0 <= f < 1024)%Z ->
  below f (power doubles e) (power reals e) /\ value (power doubles e) = bpow radix2 e.
Proof.
  intros [E ?%(bpow_le radix2)] F. destruct (rounds_below f (1 * bpow radix2 e) F) as [? Small].
  { rewrite Rmult_1_l, Rabs_pos_eq by apply bpow_ge_0. assumption. }
  pose proof (binary_normalize_correct 53 1024 _ _ mode_NE 1 e false) as C. cbv zeta in C.
  change (round _ _ _ _) with (RN (1 * bpow radix2 e)) in C.
  rewrite Small in C. assert (V : value (power doubles e) = RN (1 * bpow radix2 e)) by apply C.
  split; [repeat split; [apply C|assumption..]|]. rewrite V, RN_exact by now apply double_constant.
  ring.
Qed.

Lemma finite_shrunk a b : finite doubles a = true -> finite doubles b = true ->
  Rabs (value a) <= 1 -> finite doubles (fmul doubles a b) = true.
Proof.
  intros Fa Fb A. pose proof (Bmult_correct 53 1024 _ _ mode_NE a b) as C.
  rewrite Rlt_bool_true in C; [destruct C as (_ & C & _); simpl in *; now rewrite C, Fa, Fb|].
  eapply Rle_lt_trans; [|apply (abs_B2R_lt_emax 53 1024 b)].
  change (Rabs (RN (value a * value b)) <= Rabs (value b)). rewrite <- RN_abs, Rabs_mult.
  apply RN_below; [auto with double|]. pose proof (Rabs_pos (value b)). nra.
Qed.

Ltac stays_below :=
  lazymatch goal with
  | |- below _ (fadd _ _ _) _ => eapply below_add; [stays_below|stays_below|reflexivity]
  | |- below _ (fsub _ _ _) _ => eapply below_sub; [stays_below|stays_below|reflexivity]
  | |- below _ (fneg _ _) _ => eapply below_neg; stays_below
  | |- below _ (fabs _ _) _ => eapply below_abs; stays_below
  | |- _ => eassumption
  end.

Definition pair_values (c : double * double) := (value (fst c), value (snd c)).
Definition task_values (a : task double) :=
  Task (degree a) (order a) (differenced a) (all_doubles a) (value (least_share a))
      (value (widest a))
       (fun k => pair_values (knot a k)) (pair_values (parameter a)) (runs a).

(** As [is_tame] demands. *)
Definition tame_pair (c : double * double) :=
  below 1000 (fst c) (value (fst c)) /\ below 1000 (snd c) (value (snd c)).
Definition tame (a : task double) := tame_pair (parameter a) /\ forall k, tame_pair (knot a k).

Definition settled a b := below 1015 (high a) (high b) /\ tracks_ball a b.

Lemma distance_settled exact a b : tame_pair a -> tame_pair b ->
  settled (distance doubles exact a b) (distance reals exact (pair_values a) (pair_values b)).
Proof.
  intros [] []. unfold settled, tracks_ball, distance, pair_values.
  destruct exact; cbn [high low bound fst snd];
    (split; [unfold sum_error; eapply below_le; [stays_below|reflexivity]|repeat split; track]).
Qed.

Ltac by_fields :=
  unfold tracks_ball; cbn [high low bound]; unfold whole, power; repeat split; track.

Lemma product_tracks a a' b b' :
  tracks_ball a a' -> tracks_ball b b' -> tracks_ball (product doubles a b) (product reals a' b').
Proof. intros (? & ? & ?) (? & ? & ?). unfold product. by_fields. Qed.

Lemma plus_tracks a a' b b' :
  tracks_ball a a' -> tracks_ball b b' -> tracks_ball (plus doubles a b) (plus reals a' b').
Proof. intros (? & ? & ?) (? & ? & ?). unfold plus. by_fields. Qed.

Lemma share_tracks a a' l l' r r' : tracks_ball a a' -> settled l l' -> settled r r' ->
  tracks_ball (share_of doubles a (plus doubles l r)) (share_of reals a' (plus reals l' r')).
Proof.
  intros (? & ? & ?) [L Tl] [R Tr]. destruct (plus_tracks _ _ _ _ Tl Tr) as (? & ? & _).
  destruct (below_add _ _ _ _ _ _ L R eq_refl) as [? _]. unfold share_of. by_fields.
Qed.

Lemma levels_track before before' after after' :
  (forall k, settled (before k) (before' k)) -> (forall k, settled (after k) (after' k)) ->
  forall j parts d i,
  tracks_ball (levels doubles before after parts d j i) (levels reals before' after' parts d j i).
Proof.
  intros B A.
  assert (Raise : forall q up up' down down' f f', (forall i, tracks_ball (up i) (up' i)) ->
    (forall i, tracks_ball (down i) (down' i)) -> (forall i, tracks_ball (f i) (f' i)) -> forall i,
    tracks_ball (raise_degree doubles before after q up down f i)
                (raise_degree reals before' after' q up' down' f' i)).
  { intros. unfold raise_degree. rewrite !row_min. destruct (Nat.min i (S q)); [|destruct Nat.leb];
      rewrite ?row_min; auto 6 using product_tracks, plus_tracks, share_tracks. }
  induction j as [|q IH]; intros parts [|d] i; cbn [levels]; unfold slope, slope_down.
  1,2: by_fields.
  - edestruct (Raise q (fun i => before (q - i)%nat) (fun i => before' (q - i)%nat) after after')
      with (3 := IH false O) (i := i) as (? & ? & _); [intros; apply B|intros; apply A|].
    unfold resized. by_fields.
  - apply Raise; [intros; by_fields..|apply IH].
Qed.

Lemma sides_settled a k : tame a ->
  settled (to_left doubles a k) (to_left reals (task_values a) k) /\
  settled (to_right doubles a k) (to_right reals (task_values a) k).
Proof. intros [X K]. split; apply distance_settled; apply X || apply K. Qed.

Lemma basis_tracks a i : tame a -> tracks_ball (basis doubles a i) (basis reals (task_values a) i).
Proof. intros. apply levels_track; intros; rewrite !row_min; now apply sides_settled. Qed.

Lemma below_0 : below 0 (whole doubles 0) (whole reals 0).
Proof.
  assert (Z : whole reals 0 = 0) by (unfold whole; on_reals; now rewrite Rmult_0_l, RN_0).
  rewrite Z. repeat split. rewrite Rabs_R0. apply bpow_ge_0.
Qed.

Lemma below_at_most e f a x b y :
  below e a x -> below f b y -> at_most doubles a b = at_most reals x y.
Proof. intros A B. apply tracks_at_most; apply A || apply B || eauto using below_tracks. Qed.

Lemma nearest_below a n : tame a -> below 1015 (widest a) (value (widest a)) ->
  below 1015 (nearest doubles a n) (nearest reals (task_values a) n).
Proof.
  intros Tame Widest.
  assert (Smaller : forall a x b y, below 1015 a x -> below 1015 b y ->
                    below 1015 (smaller doubles a b) (smaller reals x y)).
  { intros b x c y B C. unfold smaller. rewrite (below_at_most _ _ _ _ _ _ B C).
    now destruct (at_most reals x y). }
  assert (Unless : forall d d' c, settled d d' -> tame_pair c ->
    below 1015 (unless_zero doubles a d c) (unless_zero reals (task_values a) d' (pair_values c))).
  { intros d d' c [D _] [_ C]. destruct Tame as [[_ X] _]. unfold unless_zero.
    cbn [task_values all_doubles parameter widest pair_values snd].
    match goal with |- below _ (if equal _ ?y _ then _ else _) (if equal _ ?z _ then _ else _) =>
      assert (Trace : below 1020 y z);
      [destruct (all_doubles a); (eapply below_le; [stays_below|reflexivity])|];
      rewrite (tracks_equal y z _ _ (proj1 Trace) (proj1 below_0) (below_tracks _ _ _ Trace)
                 (below_tracks _ _ _ below_0)); destruct (equal reals z _); assumption end. }
  induction n as [|k IH]; [exact Widest|]. cbn [nearest].
  repeat apply Smaller; [exact IH|..]; (apply Unless; [now apply sides_settled|apply Tame]).
Qed.

Definition guards_finite (a : task double) :=
  below 0 (least_share a) (value (least_share a)) /\ below 1015 (widest a) (value (widest a)).

Lemma measure_tracks a d : tame a -> guards_finite a -> measure doubles a = Some d ->
  exists d', measure reals (task_values a) = Some d' /\ tracks d d'.
Proof.
  intros Tame [Share Widest]. unfold measure. change (degree (task_values a)) with (degree a).
  destruct (degree a =? 0)%nat;
    [intros [= <-]; eexists; split; [reflexivity|exact (below_tracks _ _ _ below_0)]|].
  pose proof (nearest_below a (degree a) Tame Widest) as Near.
  assert (Width : below 1016 (whole_width doubles a) (whole_width reals (task_values a))).
  { apply (below_add 1015 1015); [now apply sides_settled..|reflexivity]. }
  set (near := nearest doubles _ _) in *. set (near' := nearest reals _ _) in *.
  set (width := whole_width doubles _) in *. set (width' := whole_width reals _) in *.
  assert (Doubt : tracks (raw_doubt doubles a near) (raw_doubt reals (task_values a) near')).
  { unfold raw_doubt, whole, power. cbn [task_values all_doubles parameter degree pair_values fst].
    pose proof (below_tracks _ _ _ Near). destruct Near. destruct (all_doubles a); track. }
  set (doubt := raw_doubt doubles _ _) in *. set (doubt' := raw_doubt reals _ _) in *.
  clearbody near near' width width' doubt doubt'. cbn [task_values all_doubles least_share widest].
  destruct (below_power (-1021) 0) as [Tiny _], (below_power (-60) 0) as [Cap _]; try easy.
  rewrite (below_at_most _ _ _ _ _ _ Tiny Near), (below_at_most _ _ _ _ _ _ Width Widest).
  rewrite (tracks_at_most (fmul _ _ _) (fmul reals (value (least_share a)) width') near near').
  2: apply finite_shrunk; apply Share || apply Width.
  2: apply Near.
  2,3: track; eauto using below_tracks.
  destruct (_ || _) eqn:Small; [|easy]. replace (_ || _) with true.
  { destruct (_ && _); [intros [= <-]; now exists doubt'|easy]. }
  destruct (all_doubles a); [easy|]. cbn [orb] in *. rewrite <- Small.
  apply tracks_at_most; [|apply Cap|track|eauto using below_tracks].
  now destruct doubt.
Qed.

Lemma doubts_track axes :
  Forall (fun a => tame a /\ guards_finite a) axes -> forall start start' total,
  tracks start start' -> doubts doubles start axes = Some total ->
  exists total', doubts reals start' (map task_values axes) = Some total' /\ tracks total total'.
Proof.
  induction 1 as [|a axes [] _ IH]; intros start start' total Start; cbn [doubts map].
  - intros [= <-]. now exists start'.
  - destruct (measure doubles a) as [d|] eqn:E; [|easy].
    apply measure_tracks in E as (d' & -> & D); [|assumption..]. apply IH. cbn [runs task_values].
    induction (runs a); [exact Start|]. now apply tracks_add.
Qed.

Lemma of_pair_tracks c : tracks_ball (of_pair doubles c) (of_pair reals (pair_values c)).
Proof. unfold of_pair, pair_values. cbn [fst snd]. by_fields. Qed.

Lemma contract_tracks axes : Forall tame axes -> forall net,
  tracks_ball (contract doubles axes net)
              (contract reals (map task_values axes) (fun js => pair_values (net js))).
Proof.
  induction 1 as [|a axes A _ IH]; intros net; [apply of_pair_tracks|].
  cbn [contract map]. change (degree (task_values a)) with (degree a).
  induction (degree a); cbn [products]; auto using plus_tracks, product_tracks, basis_tracks.
Qed.

Lemma times_functions_track axes : Forall tame axes -> forall index y z, tracks_ball y z ->
  tracks_ball (times_functions doubles y axes index)
              (times_functions reals z (map task_values axes) index).
Proof. induction 1; cbn [times_functions map]; auto using product_tracks, basis_tracks. Qed.

Lemma enclose_tracks a a' m d d' : tracks_ball a a' -> tracks d d' ->
  tracks_ball (enclose doubles a m d) (enclose reals a' m d').
Proof. intros (? & ? & ?) ?. unfold enclose. by_fields. Qed.

(** A size is finite only if every size in it is. *)
Lemma products_finite a b n k : finite doubles (bound (products doubles a b n)) = true ->
  (k <= n)%nat -> finite doubles (bound (b k)) = true.
Proof.
  induction n as [|n IH]; cbn [products plus product bound].
  - now intros [_ F]%finite_mul ->%Nat.le_0_r.
  - intros [F [_ Last]%finite_mul]%finite_add [K| ->]%Nat.le_succ_r; auto.
Qed.

Lemma enclose_unbounded a m d y :
  finite doubles (bound a) = false -> holds (enclose doubles a m d) y.
Proof.
  intros F. apply unbounded_holds, not_true_is_false. intros [? _]%finite_mul. congruence.
Qed.
