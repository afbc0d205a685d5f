(** The sum of two balls. Its radius has no term for underflow, so that exact sums stay exact. *)

From Flocq Require Import Mult_error.
From Knotary Require Export Balls.

(** The errors of two sums are doubles. Either their own sum is one too, and rounding cannot take
    its bound below it, or that bound does not underflow. *)
Lemma two_errors e f x y : is_double e -> is_double f -> is_double x -> is_double y ->
  0 <= e <= u * x -> 0 <= f <= u * y ->
  let t := RN (1 / 9007199254740992 * RN (x + y)) in
  e + f <= t \/ normal <= t /\ e + f <= (1 + 4 * u) * t.
Proof.
  intros De Df Dx Dy He Hf t. pose proof eta_pos.
  destruct (Rle_lt_dec (e + f) (2 * normal)); [left|right; subst t].
  - assert (D : is_double (e + f)) by (apply small_sum_double, Rabs_le; auto; lra).
    apply RN_above; [easy|]. enough ((e + f) * bpow radix2 53 <= RN (x + y)) by (simpl in *; lra).
    apply RN_above; [now apply mult_bpow_pos_exact_FLT|simpl; lra].
  - radius (RN (1 / 9007199254740992 * RN (x + y))). lra.
Qed.

Lemma sum_radius r s t e : is_double r -> is_double s -> is_double t ->
  0 <= r -> 0 <= s -> 0 <= t -> e <= t \/ normal <= t /\ e <= (1 + 4 * u) * t ->
  r + s + e <= RN (RN (RN (r + s) + t) * (1 + 32 * u)).
Proof.
  intros Dr Ds Dt Hr Hs Ht He. pose proof eta_pos.
  radius (RN (RN (RN (r + s) + t) * (1 + 32 * u))).
  pose proof (sum_exact_or_normal r s Dr Ds) as First.
  pose proof (sum_exact_or_normal (RN (r + s)) t (RN_double _) Dt) as Second.
  rewrite Rabs_pos_eq in First, Second by lra. lra.
Qed.

Lemma add_encloses cancel a b x y : encloses a x -> encloses b y ->
  (cancel = true -> RN (low a + low b) = 0) -> encloses (add_with reals cancel a b) (x + y).
Proof.
  intros A B Cancel. pose proof (encloses_bound a x A). pose proof (encloses_bound b y B).
  destruct A as (Dah & Dal & Dar & _ & A%Rabs_le_inv), B as (Dbh & Dbl & Dbr & _ & B%Rabs_le_inv).
  unfold add_with. constants. apply two_sum_encloses; try doubles.
  pose proof (sum_error_exact _ _ Dah Dbh). pose proof (sum_error_double (high a) (high b)) as De.
  set (e := sum_error reals _ _) in *. destruct cancel.
  - specialize (Cancel eq_refl). rewrite Cancel, Rplus_0_r, (RN_exact e), Rmult_0_r, RN_0 by easy.
    apply add_is_0 in Cancel; try easy.
    pose proof (sum_radius _ _ 0 0 Dar Dbr double_0). lra.
  - clear Cancel. pose proof (add_error_rounded _ _ Dal Dbl) as E1.
    pose proof (add_error_double _ _ Dal Dbl) as D1%double_abs.
    pose proof (RN_double (low a + low b)) as Dl. set (lows := RN (low a + low b)) in *.
    pose proof (add_error_rounded _ _ De Dl) as E2.
    pose proof (add_error_double _ _ De Dl) as D2%double_abs.
    pose proof (two_errors _ _ _ _ D1 D2 (double_abs _ Dl) (double_abs _ (RN_double _))
                  (conj (Rabs_pos _) E1) (conj (Rabs_pos _) E2)) as Both.
    apply (sum_radius (bound a) (bound b)) in Both; try doubles.
    + pose proof (abs_bounds (lows - (low a + low b))).
      pose proof (abs_bounds (RN (e + lows) - (e + lows))). lra.
    + apply RN_nonneg, Rmult_le_pos; [lra|]. apply RN_nonneg, Rplus_le_le_0_compat; apply Rabs_pos.
Qed.

Theorem twofold_add_holds a b x y : holds a x -> holds b y -> holds (twofold_add a b) (x + y).
Proof.
  intros (a' & (Ah & Al & Ar) & A) (b' & (Bh & Bl & Br) & B). unfold twofold_add.
  pose proof (equal_0 _ _ (tracks_add _ _ _ _ Al Bl)) as Cancel.
  set (cancel := equal _ _ _) in *. exists (add_with reals cancel a' b'). split.
  - destruct cancel; apply two_sum_tracks; track.
  - now apply add_encloses.
Qed.

Lemma twofold_neg_holds a x : holds a x -> holds (twofold_neg doubles a) (- x).
Proof.
  intros (b & (H & L & B) & Dh & Dl & Dr & Small & E%Rabs_le_inv). exists (twofold_neg reals b).
  unfold tracks_ball, encloses, twofold_neg. cbn [high low bound].
  repeat split; track; on_reals; try doubles; [now rewrite !Rabs_Ropp|apply Rabs_le; lra].
Qed.
