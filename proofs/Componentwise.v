(** Cox-de Boor and de Boor with two non-negative factors, and the quotient built on them.
    Every error is small against the sum of |c_i| N_i(x). *)

From Knotary Require Export Rounding Span.

Section Componentwise.
Variables (r : rounding) (p : nat) (t : nat -> R) (x : R).
Hypothesis Hspan : span p t x.

Notation A := (rounded r).
Notation v := (v r).
Notation near := (near r).
Notation rise := (rise t x).
Notation fall := (fall t x).
Notation piece := (piece p t x).
Notation N := (N p t x).
Notation spline := (spline p t x).

(** Two subtractions and a division. *)
Lemma rising_near a b : near 3 (rise a b) (rising A t x a b).
Proof. now by_counting. Qed.

Lemma falling_near a b : near 3 (fall a b) (falling A t x a b).
Proof. now by_counting. Qed.

(** One step of any triangle whose exact entries are multiples of the pieces. *)
Lemma join_near k s j i a b : (j < p)%nat -> (p - S j <= i <= p)%nat -> 0 <= s ->
  ((p - j <= i)%nat -> near k (s * (rise i (i + S j) * piece j i)) a) ->
  ((i < p)%nat -> near k (s * (fall (S i) (S i + S j) * piece j (S i))) b) ->
  near (k + 1) (s * piece (S j) i) (join A p j i a b).
Proof.
  intros J I Hs Ha Hb. unfold join, Span.piece in *. cbn [up].
  destruct (Nat.ltb_spec i (p - j)); [|destruct (Nat.ltb_spec i p)].
  - eapply near_eq; [apply Hb| |rewrite (up_dead _ _ _ j i)]; try lia. ring.
  - rewrite Rmult_plus_distr_l. apply near_rnd, near_add; auto;
      (apply Rmult_le_pos; [exact Hs|now apply terms_nonnegative]).
  - eapply near_eq; [apply Ha| |rewrite (up_dead _ _ _ j (S i))]; try lia. ring.
Qed.

Lemma basis_triangle_near j i : (j <= p)%nat -> (p - j <= i <= p)%nat ->
  near (5 * j) (piece j i) (basis_triangle A p t x (falling A t x) j i).
Proof.
  revert i. induction j; intros i J I.
  - unfold Span.piece. simpl. destruct Nat.eq_dec; [apply near_refl|lia].
  - cbn [basis_triangle]. rewrite row_eq by lia.
    eapply near_eq; [apply (join_near (5 * j + 4) 1)| |]; try lia; try lra; intros K.
    + pose proof (IHj i ltac:(lia) ltac:(lia)). by_counting. now rewrite Rmult_1_l.
    + pose proof (IHj (S i) ltac:(lia) ltac:(lia)). by_counting. now rewrite Rmult_1_l.
Qed.

Lemma cox_de_boor_near i : (i <= p)%nat -> near (5 * p) (N i) (cox_de_boor A p t x i).
Proof. intros. apply basis_triangle_near; lia. Qed.

Theorem cox_de_boor_basis_error i : (i <= p)%nat ->
  error_bound (u r) (5 * p) (N i) (N i) (cox_de_boor A p t x i).
Proof. intros. apply near_bound; [now apply cox_de_boor_near|now apply N_nonnegative]. Qed.

(** The sum of c_i b_i, where b is any non-negative basis. *)
Lemma dot_within k l b b' c c' :
  (forall i, (i <= p)%nat -> near k (b i) (b' i) /\ 0 <= b i) ->
  (forall i, near l (c i) (c' i)) ->
  let S := sum i to p, magnitudes c i * b i in
  within (v ^ (k + l + p + 1) * S) S (sum i to p, c i * b i) (dot A p c' b').
Proof.
  intros Hb Hc S. eapply within_eq.
  - apply (within_total r p (fun i => v ^ (k + l + 1) * (magnitudes c i * b i))
             (fun i => magnitudes c i * b i) (fun i => c i * b i)).
    intros i I. destruct (Hb i I) as [? B]. specialize (Hc i).
    unfold magnitudes. rewrite <- (Rabs_pos_eq _ B) at 1 2. rewrite <- Rabs_mult.
    apply near_within_abs. now by_counting.
  - unfold S. rewrite <- sum_scale. apply sum_Rle. intros i I.
    rewrite <- Rmult_assoc, <- pow_add. apply Rmult_le_compat_r; [|apply vk_le; lia].
    apply Rmult_le_pos; [apply Rabs_pos|now apply Hb].
  - reflexivity.
  - reflexivity.
Qed.

Lemma dot_bound k b b' c : (forall i, (i <= p)%nat -> near k (b i) (b' i) /\ 0 <= b i) ->
  error_bound (u r) (k + p + 1) (sum i to p, magnitudes c i * b i) (sum i to p, c i * b i)
              (dot A p c b').
Proof.
  intros H. apply within_bound. rewrite <- (Nat.add_0_r k).
  apply dot_within; auto using near_refl.
Qed.

(** A scheme that commits [k] roundings, on coefficients that already carry [l]. *)
Definition componentwise k (curve : (nat -> R) -> R) := forall l c c',
  (forall i, near l (c i) (c' i)) ->
  within (v ^ (k + l) * spline (magnitudes c)) (spline (magnitudes c)) (spline c) (curve c').

Lemma componentwise_bound k curve c : componentwise k curve ->
  error_bound (u r) k (spline (magnitudes c)) (spline c) (curve c).
Proof. intros H. apply within_bound. rewrite <- (Nat.add_0_r k). apply H. auto using near_refl. Qed.

Lemma cox_de_boor_componentwise :
  componentwise (6 * p + 1) (fun c => dot A p c (cox_de_boor A p t x)).
Proof.
  intros l c c' H. replace (6 * p + 1 + l)%nat with (5 * p + l + p + 1)%nat by lia.
  apply dot_within; auto using cox_de_boor_near, N_nonnegative.
Qed.

Theorem cox_de_boor_curve_error c :
  error_bound (u r) (6 * p + 1) (spline (magnitudes c)) (spline c)
              (dot A p c (cox_de_boor A p t x)).
Proof. exact (componentwise_bound _ _ c cox_de_boor_componentwise). Qed.

Lemma de_boor_componentwise : componentwise (5 * p) (de_boor A p t x).
Proof.
  intros l c c' H. rewrite !spline_is_down.
  enough (G : forall j i, (j <= i <= p)%nat ->
    within (v ^ (5 * j + l) * down p rise fall (magnitudes c) j i)
           (down p rise fall (magnitudes c) j i) (down p rise fall c j i)
           (point_triangle A p t x (falling A t x) c' j i)) by (apply G; lia).
  induction j; intros i I; [now apply near_within_abs|].
  cbn [point_triangle down]. rewrite row_eq by lia.
  destruct (factors p t x Hspan i (i + (p - j))) as (? & ? & _); [unfold encloses; lia|].
  eapply within_eq.
  - apply within_rnd, within_add; apply within_rnd, within_mul; try (apply IHj; lia);
      (apply near_within; [apply falling_near || apply rising_near|assumption]).
  - replace (5 * S j + l)%nat with (5 + (5 * j + l))%nat by lia. rewrite (pow_add _ 5).
    apply Req_le. ring.
  - reflexivity.
  - reflexivity.
Qed.

Theorem de_boor_curve_error c :
  error_bound (u r) (5 * p) (spline (magnitudes c)) (spline c) (de_boor A p t x c).
Proof. exact (componentwise_bound _ _ c de_boor_componentwise). Qed.

(** ** The quotient *)

Variable w : nat -> R.
Hypothesis Hw : positive_weights p w.

Notation rational_basis := (rational_basis p t x w).
Notation rational_spline := (rational_spline p t x w).

Lemma weighted_magnitudes c :
  rational_spline (magnitudes c) = spline (magnitudes (fun i => w i * c i)) / spline w.
Proof.
  rewrite rational_spline_quotient. f_equal. apply sum_eq. intros i I. unfold magnitudes.
  rewrite Rabs_mult, (Rabs_pos_eq (w i)); auto. left. now apply Hw.
Qed.

Lemma quotient_bound k l c numerator denominator :
  (let S := spline (magnitudes (fun i => w i * c i)) in
   within (v ^ k * S) S (spline (fun i => w i * c i)) numerator) ->
  near l (spline w) denominator ->
  error_bound (u r) (k + l + 1) (rational_spline (magnitudes c)) (rational_spline c)
              (rnd r (numerator / denominator)).
Proof.
  intros Hn Hd. apply within_bound. rewrite weighted_magnitudes, rational_spline_quotient.
  eapply within_eq.
  - apply within_rnd, within_mul; [exact Hn|]. apply near_within; [apply near_inv, Hd|].
    left. now apply Rinv_0_lt_compat, denominator_positive.
  - rewrite !pow_add. apply Req_le. unfold Rdiv. ring.
  - reflexivity.
  - reflexivity.
Qed.

Lemma weighted_point_near c i : near 1 (w i * c i) (mul A (w i) (c i)).
Proof. now by_counting. Qed.

Lemma cox_de_boor_denominator : near (6 * p + 1) (spline w) (dot A p w (cox_de_boor A p t x)).
Proof.
  replace (6 * p + 1)%nat with (5 * p + 1 + p)%nat by lia.
  apply (near_total r _ 0 p (fun i => w i * N i)). intros i [_ I]. split.
  - pose proof (cox_de_boor_near i I). now by_counting.
  - apply Rmult_le_pos; [left; now apply Hw|now apply N_nonnegative].
Qed.

Lemma de_boor_denominator : near (5 * p) (spline w) (de_boor A p t x w).
Proof.
  rewrite spline_is_down.
  enough (G : forall j i, (j <= i <= p)%nat ->
    near (5 * j) (down p rise fall w j i) (point_triangle A p t x (falling A t x) w j i))
    by (apply G; lia).
  induction j; intros i I; [apply near_refl|]. cbn [point_triangle down]. rewrite row_eq by lia.
  destruct (factors p t x Hspan i (i + (p - j))) as (? & ? & _); [unfold encloses; lia|].
  pose proof (IHj i ltac:(lia)). pose proof (IHj (pred i) ltac:(lia)).
  replace (5 * S j)%nat with (5 * j + 4 + 1)%nat by lia.
  apply near_rnd, near_add; try (now by_counting);
    (apply Rmult_le_pos; [assumption|left; apply down_positive; auto; lia]).
Qed.

Theorem cox_de_boor_rational_basis_error i : (i <= p)%nat ->
  error_bound (u r) (11 * p + 3) (rational_basis i) (rational_basis i)
              (quotient_basis A p (cox_de_boor A p t x) w i).
Proof.
  intros I. apply near_bound; [|now apply rational_basis_nonnegative].
  pose proof (cox_de_boor_near i I). pose proof cox_de_boor_denominator.
  unfold quotient_basis. now by_counting.
Qed.

Theorem cox_de_boor_quotient_error c :
  error_bound (u r) (12 * p + 4) (rational_spline (magnitudes c)) (rational_spline c)
              (quotient A (fun d => dot A p d (cox_de_boor A p t x)) w c).
Proof.
  replace (12 * p + 4)%nat with (6 * p + 1 + 1 + (6 * p + 1) + 1)%nat by lia.
  apply quotient_bound, cox_de_boor_denominator.
  apply cox_de_boor_componentwise, weighted_point_near.
Qed.

Theorem de_boor_quotient_error c :
  error_bound (u r) (10 * p + 2) (rational_spline (magnitudes c)) (rational_spline c)
              (quotient A (de_boor A p t x) w c).
Proof.
  replace (10 * p + 2)%nat with (5 * p + 1 + 5 * p + 1)%nat by lia.
  apply quotient_bound, de_boor_denominator.
  apply de_boor_componentwise, weighted_point_near.
Qed.

End Componentwise.
