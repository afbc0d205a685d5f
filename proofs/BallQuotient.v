(** The quotient of two balls. For any q, x/y = q + (x - qy)/y, and the ball of x - qy comes from
    the sum and the product. *)

From Flocq Require Import BinarySingleNaN.
From Knotary Require Export BallProduct.

Definition divisible {T} (M : machine T) b :=
  is_narrow M b = true /\ at_most M (TWOFOLD_TINY M) (least_of M b) = true.

Lemma least_bounds b y : encloses b y -> divisible reals b ->
  0 < least_of reals b <= Rabs y /\ Rabs (high b) <= 2 * least_of reals b.
Proof.
  intros (_ & _ & Dr & L%Rabs_le_inv & E%Rabs_le_inv). unfold divisible, is_narrow, least_of.
  constants. do 2 case Rle_bool_spec; try easy. intros Normal Narrow _.
  pose proof eta_pos. pose proof (Rabs_pos (high b)).
  assert (Rabs (high b) <= Rabs y + u * Rabs (high b) + bound b).
  { pose proof (abs_bounds y). apply Rabs_le. lra. }
  rounding (1 / 4 * Rabs (high b)) (Rabs (high b)).
  set (shrunk := Rabs (high b) * _) in *.
  pose proof (RN_within shrunk (Rabs (high b)) ltac:(unfold shrunk; lra)).
  pose proof (Rabs_le_inv _ _ (add_error_rounded _ _ (RN_double shrunk) (double_opp _ Dr)))
    as Error.
  fold (RN shrunk - bound b) in Error. rewrite Rabs_pos_eq in Error by lra. unfold shrunk in *. lra.
Qed.

(** The rounding of the second quotient q, the remainder's low part, and q times the divisor's low
    part each cost u |high rest|. *)
Lemma second_quotient rest b z y : encloses rest z -> encloses b y -> high b <> 0 ->
  let q := RN (high rest / high b) in
  Rabs (z - q * y) <=
  (3 + u) * u * Rabs (high rest) + bound rest + Rabs q * bound b + 2 * eta * Rabs (high b).
Proof.
  intros (_ & _ & _ & Lz%Rabs_le_inv & Z%Rabs_le_inv) (_ & _ & _ & Ly & Y) NZ q.
  assert (0 <= eta * Rabs (high b)) by (apply Rmult_le_pos; [apply Rlt_le, eta_pos|apply Rabs_pos]).
  pose proof (product_within _ _ _ _ (RN_error (high rest / high b)) (Rle_refl (Rabs (high b))))
    as Q.
  assert (Back : high rest / high b * high b = high rest) by now field.
  pose proof (f_equal Rabs Back) as Size. rewrite Rabs_mult in Size.
  fold q in Q. set (exact := high rest / high b) in *.
  assert (Rabs q * Rabs (high b) <= (1 + u) * Rabs (high rest) + eta * Rabs (high b)).
  { rewrite <- Rabs_mult. pose proof (abs_bounds (high rest)). apply Rabs_le. lra. }
  pose proof (product_within _ _ _ _ (Rle_refl (Rabs q)) Ly).
  pose proof (product_within _ _ _ _ (Rle_refl (Rabs q)) Y). apply Rabs_le. lra.
Qed.

Lemma div_encloses first rest b x y : is_double first -> encloses b y -> divisible reals b ->
  encloses rest (x + - first * y) ->
  y <> 0 /\ encloses (div_with reals (least_of reals b) first rest b) (x / y).
Proof.
  intros Df B Divisible Rest. destruct (least_bounds b y B Divisible) as [Least Half].
  set (least := least_of reals b) in *. clearbody least. pose proof eta_pos.
  assert (NZ : y <> 0) by (intros ->; rewrite Rabs_R0 in Least; lra). split; [easy|].
  assert (NZh : high b <> 0).
  { intros Z. destruct Divisible as [Narrow _]. revert Narrow. unfold is_narrow. on_reals.
    rewrite Z, Rabs_R0, Rmult_0_r, RN_0. case Rle_bool_spec; [intros ? _|easy].
    pose proof (encloses_bound b y B). apply NZ, (exact_0_encloses b y B). split; lra. }
  pose proof (second_quotient _ _ _ _ Rest B NZh) as Second. cbv zeta in Second.
  pose proof (encloses_bound _ _ B). pose proof (encloses_bound _ _ Rest).
  destruct Rest as (_ & _ & Dr & _). unfold div_with. constants.
  apply two_sum_encloses; try doubles. set (q := RN (high rest / high b)) in *.
  pose proof (Rabs_pos q). pose proof (Rabs_pos (high rest)).
  replace (x + - first * y - q * y) with ((x / y - (first + q)) * y) in Second by now field.
  rewrite Rabs_mult in Second. set (error := x / y - (first + q)) in *.
  match goal with |- context [RN (?m / least)] => set (missed := m) end.
  assert (0 <= missed /\ Rabs error * least <= ((1 + 8 * u) * missed + 4 * eta * least))
    as [? Bound].
  { pose proof (Rmult_le_compat_l _ _ _ (Rabs_pos error) (proj2 Least)).
    pose proof (Rmult_le_compat_l _ _ _ (Rlt_le _ _ eta_pos) Half).
    subst missed. match goal with |- 0 <= ?r /\ _ => radius r end. lra. }
  clearbody missed error. clear Second.
  assert (0 <= missed / least) by (apply Rmult_le_pos, Rlt_le, Rinv_0_lt_compat; lra).
  assert (Rabs error <= (1 + 8 * u) * (missed / least) + 4 * eta).
  { apply (Rmult_le_reg_r least); [lra|]. eapply Rle_trans; [exact Bound|]. right. field. lra. }
  pose proof (abs_bounds error). match goal with |- _ <= _ <= ?r => radius r end. lra.
Qed.

Lemma below_overflow z (w : double) : Rabs z <= Rabs (value w) ->
  Rlt_bool (Rabs (round radix2 (SpecFloat.fexp 53 1024) (round_mode mode_NE) z)) (bpow radix2 1024)
  = true.
Proof.
  intros H. apply Rlt_bool_true, (Rle_lt_trans _ (Rabs (value w))); [|apply abs_B2R_lt_emax].
  change (Rabs (RN z) <= Rabs (value w)). rewrite <- RN_abs. apply RN_below; [doubles|easy].
Qed.

Lemma least_finite b : finite doubles (high b) = true -> finite doubles (bound b) = true ->
  0 <= value (bound b) -> finite doubles (least_of doubles b) = true.
Proof.
  intros Fh Fr Hr. unfold least_of. rewrite <- finite_abs in Fh.
  assert (Ha : 0 <= value (fabs doubles (high b))).
  { rewrite (tracks_abs _ _ (tracks_value _) Fh). apply Rabs_pos. }
  set (a := fabs doubles _) in *. set (c := constant _ _ _).
  assert (C : 0 <= value c <= 1)
    by (unfold c; rewrite tracks_constant by reflexivity; constants; lra).
  pose proof (Bmult_correct 53 1024 _ _ mode_NE a c) as Product.
  fold (value a) (value c) in Product.
  rewrite (below_overflow _ a) in Product by (rewrite !Rabs_pos_eq; nra).
  destruct Product as (_ & Fp & _).
  apply (fun F => eq_trans F (andb_true_intro (conj Fh eq_refl))) in Fp.
  assert (0 <= value (fmul doubles a c))
    by (rewrite (tracks_mul _ _ _ _ (tracks_value a) (tracks_value c) Fp); apply RN_nonneg; nra).
  pose proof (Bminus_correct 53 1024 _ _ mode_NE (fmul doubles a c) _ Fp Fr) as Difference.
  fold (value (fmul doubles a c)) (value (bound b)) in Difference.
  destruct (Rle_lt_dec (value (fmul doubles a c)) (value (bound b)));
    [rewrite (below_overflow _ (bound b)) in Difference
    |rewrite (below_overflow _ (fmul doubles a c)) in Difference];
    try apply Difference; apply Rabs_le; rewrite Rabs_pos_eq; lra.
Qed.

Lemma div_finite least first rest b :
  finite doubles (bound (div_with doubles least first rest b)) = true ->
  finite doubles (bound rest) = true /\ finite doubles (bound b) = true.
Proof.
  intros [[F%finite_div _]%finite_mul _]%finite_add.
  apply finite_add in F as [[[_ R]%finite_add [_ B]%finite_mul]%finite_add _]. exact (conj R B).
Qed.

Lemma div_holds first rest b x y : holds b y -> holds rest (x + - value first * y) ->
  divisible doubles b -> finite doubles (high b) = true -> finite doubles (bound b) = true ->
  y <> 0 /\ holds (div_with doubles (least_of doubles b) first rest b) (x / y).
Proof.
  intros (b' & (Bh & _ & Br) & B) (rest' & (Rh & _ & Rr) & Rest) [Narrow Normal] Fh Fr.
  assert (Fl : finite doubles (least_of doubles b) = true).
  { apply (least_finite b Fh Fr). rewrite (Br Fr). apply (encloses_bound _ y B). }
  assert (L : tracks (least_of doubles b) (least_of reals b')) by (unfold least_of; track).
  destruct (div_encloses (value first) rest' b' x y (value_double _) B) as [NZ E]; [|exact Rest|].
  - split; [rewrite <- Narrow|rewrite <- Normal]; symmetry; apply tracks_at_most; track;
      [|reflexivity].
    rewrite <- finite_abs in Fh. set (a := fabs doubles _) in *. set (c := constant _ _ _).
    assert (C : value c = 1 / 4)
      by (unfold c; rewrite tracks_constant by reflexivity; constants; lra).
    pose proof (Bmult_correct 53 1024 _ _ mode_NE c a) as Product.
    fold (value a) (value c) in Product.
    rewrite (below_overflow _ a) in Product
      by (pose proof (abs_bounds (value a)); apply Rabs_le; nra).
    destruct Product as (_ & F & _). exact (eq_trans F Fh).
  - split; [exact NZ|]. eexists. split; [|exact E]. apply two_sum_tracks; track.
Qed.

Lemma opposite_holds a : holds (point doubles (fneg doubles a)) (- value a).
Proof. unfold value. rewrite <- B2R_Bopp. apply point_holds. Qed.

(** A finite result also shows that y is not 0, unless [a] is an exact 0. *)
Theorem twofold_div_holds a b x y : holds a x -> holds b y ->
  holds (twofold_div a b) (x / y) /\
  (finite doubles (bound (twofold_div a b)) = true -> twofold_is_zero doubles a = false -> y <> 0).
Proof.
  intros A B. unfold twofold_div.
  destruct (_ && _) eqn:Test; [|split; [exact (unbounded_holds NAN NAN NAN _ eq_refl)|intros [=]]].
  apply andb_prop in Test as [Divisible%andb_prop Fh]. destruct twofold_is_zero eqn:Zero.
  - split; [|intros _ [=]]. replace (x / y) with x; [exact A|].
    rewrite (is_zero_holds a x A Zero). lra.
  - set (first := fdiv _ _ _). clearbody first.
    pose proof (twofold_add_holds _ _ _ _ A (twofold_mul_holds _ _ _ _ (opposite_holds first) B))
      as Rest.
    set (rest := twofold_add _ _) in *. clearbody rest.
    destruct (finite doubles (bound _)) eqn:F; [|split; [apply unbounded_holds, F|intros [=]]].
    apply div_finite in F as [_ Fr].
    destruct (div_holds _ _ _ _ _ B Rest Divisible Fh Fr) as [NZ H].
    exact (conj H (fun _ _ => NZ)).
Qed.

Lemma add_finite cancel a b :
  finite doubles (bound (add_with doubles cancel a b)) = true -> finite doubles (bound b) = true.
Proof. intros [[[_ F]%finite_add _]%finite_add _]%finite_mul. exact F. Qed.

Lemma mul_finite tiny a b : finite doubles (bound (mul_with doubles tiny a b)) = true ->
  finite doubles (high a) = true /\ finite doubles (high b) = true.
Proof.
  intros [[[[[_ F]%finite_mul _]%finite_add _]%finite_add _]%finite_mul _]%finite_add.
  rewrite finite_abs in F. apply finite_mul, F.
Qed.

Theorem ball_invert_holds b y : holds b y ->
  holds (ball_invert b) (1 / y) /\ (finite doubles (bound (ball_invert b)) = true -> y <> 0).
Proof.
  intros B. unfold ball_invert.
  set (least := if is_narrow _ _ then _ else _). set (first := if at_most _ _ _ then _ else _).
  assert (Tests : finite doubles first = true -> divisible doubles b /\ least = least_of doubles b).
  { unfold divisible, first, least. destruct is_narrow; [destruct at_most|]; [|intros [=]..].
    repeat split. }
  clearbody first least.
  pose proof (twofold_add_holds _ _ _ _ (point_holds (ONE doubles))
                (ball_mul_holds _ _ _ _ (opposite_holds first) B)) as Rest.
  rewrite value_1 in Rest.
  destruct (finite doubles (bound _)) eqn:F; [|split; [apply unbounded_holds, F|intros [=]]].
  apply div_finite in F as [F Fr]. unfold twofold_add, ball_mul in F.
  destruct (mul_finite _ _ _ (add_finite _ _ _ F)) as [First Fh].
  destruct (Tests (eq_trans (eq_sym (finite_neg first)) First)) as [Divisible ->].
  destruct (div_holds _ _ _ _ _ B Rest Divisible Fh Fr) as [NZ H]. exact (conj H (fun _ => NZ)).
Qed.
