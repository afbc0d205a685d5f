(** The product of two balls. *)

From Knotary Require Export BallSum.

(** In units of u^2 P: 1 for each cross term, 2 for their sum, 3 for the rest, 1 for al bl. *)
Lemma midpoint_product ah al bh bl : is_double ah -> is_double bh ->
  Rabs al <= u * Rabs ah -> Rabs bl <= u * Rabs bh ->
  let rest := RN (product_error reals ah bh + RN (RN (ah * bl) + RN (al * bh))) in
  let error := (8 + 32 * u) * u * u * Rabs (RN (ah * bh)) + 8 * eta in
  - error <= (ah + al) * (bh + bl) - (RN (ah * bh) + rest) <= error.
Proof.
  intros Da Db La Lb. cbv zeta. pose proof eta_pos.
  pose proof (Rabs_le_inv _ _ (product_error_near ah bh Da Db)).
  pose proof (product_within _ _ _ _ (Rle_refl (Rabs ah)) (Rle_refl (Rabs bh))).
  pose proof (product_within _ _ _ _ (Rle_refl (Rabs ah)) Lb).
  pose proof (product_within _ _ _ _ La (Rle_refl (Rabs bh))).
  pose proof (product_within _ _ _ _ La Lb).
  pose proof (RN_at_least _ (Rabs_pos (ah * bh))) as Size. rewrite RN_abs, Rabs_mult in Size.
  rounding (ah * bh) (Rabs ah * Rabs bh).
  rounding (ah * bl) (u * (Rabs ah * Rabs bh)). rounding (al * bh) (u * (Rabs ah * Rabs bh)).
  rounding (RN (ah * bl) + RN (al * bh)) ((2 + 2 * u) * u * (Rabs ah * Rabs bh) + 2 * eta).
  rounding (product_error reals ah bh + RN (RN (ah * bl) + RN (al * bh)))
           ((3 + 5 * u) * u * (Rabs ah * Rabs bh) + 6 * eta).
  lra.
Qed.

Lemma encloses_midpoint a y : encloses a y -> Rabs (high a + low a) <= (1 + u) * Rabs (high a).
Proof. intros (_ & _ & _ & L & _). pose proof (Rabs_triang (high a) (low a)). lra. Qed.

Lemma encloses_size a y : encloses a y -> Rabs y <= (1 + u) * (Rabs (high a) + bound a).
Proof.
  intros E. pose proof (Rabs_le_inv _ _ (encloses_midpoint a y E)).
  destruct E as (_ & _ & _ & _ & E%Rabs_le_inv). apply Rabs_le. lra.
Qed.

Lemma mul_encloses a b x y : encloses a x -> encloses b y ->
  encloses (mul_with reals (TWOFOLD_TINY reals) a b) (x * y).
Proof.
  intros A B. pose proof (encloses_bound a x A) as Ra. pose proof (encloses_bound b y B) as Rb.
  pose proof (encloses_midpoint a x A) as Mid. pose proof (encloses_size b y B) as Size.
  destruct A as (Dah & _ & _ & La & A), B as (Dbh & _ & Dbr & Lb & B).
  unfold mul_with. constants. apply two_sum_encloses; try doubles.
  pose proof (midpoint_product _ _ _ _ Dah Dbh La Lb) as Error. cbv zeta in Error.
  pose proof (product_within _ _ _ _ Mid B). pose proof (product_within _ _ _ _ Size A).
  clear La Lb A B Mid Size. pose proof eta_pos. pose proof (Rabs_pos (RN (high a * high b))).
  pose proof (Rabs_pos (high a)). pose proof (Rabs_pos (high b)).
  destruct (sum_at_least _ _ (double_abs _ Dbh) Dbr ltac:(lra)) as [_ Sum].
  apply (Rmult_le_compat_r _ _ _ Ra) in Sum.
  match goal with |- _ <= _ <= ?r => radius r end. lra.
Qed.

Lemma mul_by_0 a b x y : encloses a x -> encloses b y -> exact_0 a \/ exact_0 b ->
  encloses (mul_with reals (ZERO reals) a b) (x * y).
Proof.
  intros A B Zero. unfold mul_with, product_error. constants. apply two_sum_encloses; try doubles.
  destruct Zero as [Z|Z];
    [destruct (exact_0_encloses a x A Z) as [-> ->]|destruct (exact_0_encloses b y B Z) as [-> ->]];
    destruct Z as [-> ->];
    repeat rewrite ?Rmult_0_l, ?Rmult_0_r, ?Rplus_0_l, ?RN_0, ?Rabs_R0, ?Ropp_0; lra.
Qed.

Lemma mul_tracks m e a a' b b' : tracks_ball a a' -> tracks_ball b b' ->
  tracks_ball (mul_with doubles (constant doubles m e) a b)
              (mul_with reals (constant reals m e) a' b').
Proof. intros (? & ? & ?) (? & ? & ?). apply two_sum_tracks; track. Qed.

Lemma mul_holds a b x y : holds a x -> holds b y ->
  holds (mul_with doubles (TWOFOLD_TINY doubles) a b) (x * y).
Proof. intros (a' & Ta & A) (b' & Tb & B). eexists. eauto using mul_tracks, mul_encloses. Qed.

Theorem twofold_mul_holds a b x y : holds a x -> holds b y -> holds (twofold_mul a b) (x * y).
Proof.
  intros A B. unfold twofold_mul. destruct orb eqn:Zero; [|now apply mul_holds].
  replace (x * y) with 0; [apply (point_holds (ZERO doubles))|].
  apply orb_prop in Zero as [Z|Z]; [rewrite (is_zero_holds a x)|rewrite (is_zero_holds b y)];
    auto; ring.
Qed.

Lemma size_0 a b y : tracks_ball a b -> encloses b y ->
  equal doubles (fadd doubles (fabs doubles (high a)) (bound a)) (ZERO doubles) = true -> exact_0 b.
Proof.
  intros (H & _ & B) E Z. pose proof (encloses_bound b y E). destruct E as (Dh & _ & Dr & _).
  apply (equal_0 _ _ (tracks_add _ _ _ _ (tracks_abs _ _ H) B)), add_is_0 in Z; on_reals;
    try doubles.
  pose proof (abs_bounds (high b)). split; lra.
Qed.

Theorem ball_mul_holds a b x y : holds a x -> holds b y -> holds (ball_mul a b) (x * y).
Proof.
  intros A B. unfold ball_mul. destruct equal eqn:Zero; [|now apply mul_holds].
  destruct A as (a' & Ta & A), B as (b' & Tb & B). eexists. split; [eauto using mul_tracks|].
  apply mul_by_0; auto. destruct BinarySingleNaN.Bltb; eauto using size_0.
Qed.

Lemma value_1 : value (ONE doubles) = 1.
Proof. rewrite (tracks_constant 1 0 eq_refl). now constants. Qed.

Theorem ball_subtract_holds out factor a b z x y : holds out z -> holds a x -> holds b y ->
  holds (ball_subtract out factor a b) (z - value factor * (x * y)).
Proof.
  intros Out A B. apply twofold_add_holds, twofold_neg_holds; [easy|].
  destruct equal eqn:One; [|auto using ball_mul_holds, point_holds].
  replace (value factor) with 1; [rewrite Rmult_1_l; now apply ball_mul_holds|].
  assert (F : finite doubles factor = true) by now destruct factor as [|[]| |].
  rewrite (tracks_equal _ _ (ONE doubles) _ F eq_refl (tracks_value _) (tracks_value _)),
    value_1 in One.
  revert One. on_reals. now case Req_bool_spec.
Qed.
