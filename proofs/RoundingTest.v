(** What the rounding test accepts is the correctly rounded value of every number in the ball. *)

From Flocq Require Import BinarySingleNaN.
From Knotary Require Export Balls.

(** Adding the reach to l, with rounding, adds at least r. *)
Lemma reach_suffices l r : is_double l -> is_double r -> 0 <= r ->
  l + r <= RN (l + reach reals (Triple 0 l r)).
Proof.
  intros Dl Dr Hr. unfold reach. constants. pose proof eta_pos. pose proof (abs_bounds l).
  set (t := RN (_ * Rabs l)). assert (0 <= t) by (apply RN_nonneg; lra).
  assert (Dt : is_double t) by apply RN_double.
  at_least (r + t). at_least (RN (r + t) * (1 + 32 * u)).
  pose proof (sum_exact_or_normal r t Dr Dt) as Inner. rewrite Rabs_pos_eq in Inner by lra.
  set (w := RN (RN (r + t) * _)) in *. assert (Dw : is_double w) by apply RN_double.
  assert (Sum : Rabs (l + w) <= Rabs l + w) by (apply Rabs_le; lra).
  pose proof (add_error l w Dl Dw) as Error. pose proof (abs_bounds (RN (l + w) - (l + w))).
  destruct (Rle_lt_dec w (Rabs l)).
  - (* The error is a double, so rounding its bound does not take the bound below it. *)
    enough (Rabs (RN (l + w) - (l + w)) <= t) by lra.
    apply RN_above; [now apply double_abs, add_error_double|lra].
  - destruct (Rle_lt_dec w normal); [|lra].
    rewrite (RN_exact (l + w)); [lra|apply small_sum_double; auto; lra].
Qed.

Lemma ends_bracket a y : encloses a y ->
  high a + RN (low a - reach reals a) <= y <= high a + RN (low a + reach reals a).
Proof.
  intros E. pose proof (encloses_bound a y E) as Hr.
  destruct E as (_ & Dl & Dr & _ & E%Rabs_le_inv).
  pose proof (reach_suffices _ _ Dl Dr Hr) as Up.
  pose proof (reach_suffices _ _ (double_opp _ Dl) Dr Hr) as Down.
  replace (low a - reach reals a) with (- (- low a + reach reals a)) by ring. rewrite RN_opp.
  unfold reach in *. on_reals. rewrite Rabs_Ropp in Down. lra.
Qed.

(** A step outwards undoes the rounding of a sum. *)
Lemma step_suffices a b m : is_double a -> is_double b -> Rabs (RN (a + b)) <= m ->
  let step := fmul reals (constant reals 1 (-51)) m in
  RN (RN (a + b) - step) <= a + b <= RN (RN (a + b) + step).
Proof.
  intros Da Db Hm. constants. pose proof eta_pos. pose proof (abs_bounds (RN (a + b))).
  at_least (1 / 2251799813685248 * m). set (w := RN (_ * m)) in *.
  destruct (sum_exact_or_normal a b Da Db) as [Exact|Normal].
  - rewrite <- Exact at 2 3. split; [apply RN_below|apply RN_above]; try doubles; lra.
  - pose proof (Rabs_le_inv _ _ (add_error_rounded a b Da Db)).
    rounding (RN (a + b) - w) (m + w). rounding (RN (a + b) + w) (m + w). lra.
Qed.

Lemma steps_bracket a y : encloses a y ->
  RN (lower reals a - step reals a) <= y <= RN (upper reals a + step reals a).
Proof.
  intros E. pose proof (ends_bracket a y E). destruct E as [Dh _]. unfold step.
  set (m := if at_most _ _ _ then _ else _).
  assert (Rabs (lower reals a) <= m /\ Rabs (upper reals a) <= m) as [L U].
  { unfold m. on_reals. case Rle_bool_spec; lra. }
  apply step_suffices in L, U; try doubles; try apply RN_double.
  unfold lower, upper. cbv zeta in L, U. on_reals. lra.
Qed.

Lemma ends_track a b : tracks_ball a b ->
  tracks (lower doubles a) (lower reals b) /\ tracks (upper doubles a) (upper reals b).
Proof. intros (H & L & B). unfold lower, upper, reach. split; track. Qed.

Lemma plus_0 {prec emax} {Hprec : Prec_gt_0 prec} {Hmax : Prec_lt_emax prec emax}
    (z : binary_float prec emax) : is_finite z = true ->
  let sum := Bplus mode_NE z (B754_zero false) in
  is_finite sum = true /\ B2R sum = B2R z /\ sum <> B754_zero true.
Proof. now destruct z as [[]| | |]. Qed.

Section Format.
Context (prec emax : Z) {Hprec : Prec_gt_0 prec} {Hmax : Prec_lt_emax prec emax}.

Let nearest := round radix2 (FLT_exp (3 - emax - prec) prec) ZnearestE.

(** z is y rounded to nearest, ties to even. It is 0 only if y is, and is then +0. *)
Definition correctly_rounded (z : binary_float prec emax) y :=
  is_finite z = true /\ B2R z = nearest y /\ (B2R z = 0 -> y = 0) /\ z <> B754_zero true.

Lemma verdict_sound a y below above z : holds a y ->
  (is_finite below = true -> is_finite above = true -> B2R below <= nearest y <= B2R above) ->
  verdict prec emax a below above = Some z -> correctly_rounded z y.
Proof.
  intros Holds Bracket. unfold verdict. destruct (_ && _) eqn:Test; intros [= <-].
  apply andb_prop in Test as [[Equal Fb]%andb_prop Zero].
  assert (Fa : is_finite above = true) by now destruct below as [| | |[]], above as [|[]| |].
  rewrite Beqb_correct in Equal, Zero by easy. specialize (Bracket Fb Fa).
  destruct (Req_bool_spec (B2R below) (B2R above)); [|easy].
  destruct (plus_0 below Fb) as (F & Same & Sign). unfold correctly_rounded. rewrite Same.
  repeat split; [easy|lra| |easy]. intros Z. rewrite Req_bool_true in Zero by easy.
  now apply (is_zero_holds a).
Qed.

Lemma convert_correct (x : double) : is_finite (convert prec emax x) = true ->
  finite doubles x = true /\ B2R (convert prec emax x) = nearest (value x).
Proof.
  destruct x as [s| | |s m e ?]; try easy; intros F; split; try easy.
  - symmetry. apply round_0. auto with typeclass_instances.
  - pose proof (binary_normalize_correct prec emax _ _ mode_NE (cond_Zopp s (Zpos m)) e s) as H.
    cbv zeta in H. destruct Rlt_bool; [apply H|].
    unfold convert in F. now destruct binary_normalize.
Qed.

(** For binary32, binary16 and bfloat16: rounding twice does no harm. *)
Theorem twofold_round_narrow_correct a y z :
  holds a y -> twofold_round_narrow prec emax a = Some z -> correctly_rounded z y.
Proof.
  intros Holds. apply (verdict_sound a y); [easy|]. destruct Holds as (b & T & E).
  intros [Fl ->]%convert_correct [Fu ->]%convert_correct. destruct (ends_track a b T) as [L U].
  assert (S : tracks (step doubles a) (step reals b)).
  { unfold step.
    rewrite (tracks_at_most _ (fabs reals (lower reals b)) _ (fabs reals (upper reals b))).
    - destruct (at_most reals); track.
    - rewrite finite_abs. apply (finite_sub _ _ Fl).
    - rewrite finite_abs. apply (finite_add _ _ Fu).
    - track.
    - track. }
  rewrite (tracks_sub _ _ _ _ L S Fl), (tracks_add _ _ _ _ U S Fu).
  split; apply round_le; auto with typeclass_instances; now apply steps_bracket.
Qed.

End Format.

Theorem twofold_round_correct a y z :
  holds a y -> twofold_round a = Some z -> correctly_rounded 53 1024 z y.
Proof.
  intros Holds. apply (verdict_sound 53 1024 a y); [easy|]. destruct Holds as (b & T & E).
  intros Fl Fu. destruct (ends_track a b T) as [L U].
  change (value (lower doubles a) <= RN y <= value (upper doubles a)). rewrite (L Fl), (U Fu).
  split; now apply RN_le, ends_bracket.
Qed.

(** The kernel has no test for 0, for only an exact 0 makes both ends 0. *)
Theorem round_ball_correct a y z :
  holds a y -> round_ball a = Some z -> correctly_rounded 53 1024 z y.
Proof.
  intros (b & T & E). pose proof (ends_bracket b y E) as Bracket. unfold round_ball.
  generalize (lower doubles a) (upper doubles a) (ends_track a b T). intros below above [L U].
  destruct equal eqn:Equal; intros [= <-].
  assert (Fl : finite doubles below = true).
  { apply (finite_sub above). now destruct fsub as [|[]| |]. }
  apply (equal_0 _ _ (tracks_sub _ _ _ _ U L)), add_is_0 in Equal;
    [|apply RN_double|apply double_opp, RN_double].
  destruct (plus_0 _ Fl) as (F & Same & Sign). fold (value below) in Same.
  rewrite (L Fl) in Same.
  unfold correctly_rounded. rewrite Same. unfold lower, upper in *. on_reals. destruct E as [Dh _].
  repeat split; try easy.
  - change (round _ _ _ y) with (RN y). destruct Bracket as [?%RN_le ?%RN_le]. lra.
  - intros Lower. assert (Upper : RN (high b + RN (low b + reach reals b)) = 0) by lra.
    apply add_is_0 in Lower, Upper; try doubles. lra.
Qed.
