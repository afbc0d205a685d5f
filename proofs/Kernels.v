(** What each kernel does to the errors that its coefficients already carry. *)

From Knotary Require Export Bounds Derivative TensorModel.

Definition extended_by (f : R -> R) : extended R := {|
  basic := rounded_by f;
  negate := Ropp;
  whole n := f (INR n);
  fused a b c := f (a * b + c)
|}.

(** [F] computes the sum of a_i times [exact i]. Sizes and their bounds combine likewise, by
    [size] and [mass]: see [within]. *)
Definition linear p (mass size exact : nat -> R) (F : (nat -> R) -> R) := forall m s a b,
  (forall i, (i <= p)%nat -> within (m i) (s i) (a i) (b i)) ->
  within (sum i to p, m i * mass i) (sum i to p, s i * size i) (sum i to p, a i * exact i) (F b).

Lemma linear_le p mass mass' size exact F : linear p mass size exact F ->
  (forall i, (i <= p)%nat -> mass i <= mass' i) -> linear p mass' size exact F.
Proof.
  intros L Le m s a b H. eapply within_eq; [apply L, H| |reflexivity..].
  apply sum_Rle. intros i I. apply Rmult_le_compat_l; [|auto].
  pose proof (within_sizes _ _ _ _ (H i I)). lra.
Qed.

Section Kernels.
Variables (r : rounding) (p : nat) (t : nat -> R) (x : R).
Hypothesis Hspan : span p t x.

Notation A := (extended_by (rnd r)).
Notation v := (v r).
Notation near := (near r).
Notation rise := (rise t x).
Notation fall := (fall t x).
Notation piece := (piece p t x).
Notation N := (N p t x).

(** The width is a sum of two distances, and so carries one rounding more than Cox-de Boor's. *)
Lemma bsplvb_triangle_near j i : (j <= p)%nat -> (p - j <= i <= p)%nat ->
  near (6 * j) (piece j i) (bsplvb_triangle A p t x j i).
Proof.
  revert i. induction j; intros i J I.
  { unfold Span.piece. simpl. destruct Nat.eq_dec; [apply near_refl|lia]. }
  cbn [bsplvb_triangle]. rewrite row_eq by lia. cbv zeta.
  set (share k := div A (bsplvb_triangle A p t x j k)
                        (add A (right A t x (k + S j)) (left A t x k))).
  assert (Terms : forall k, (p - j <= k <= p)%nat ->
    near (6 * j + 5) (rise k (k + S j) * piece j k) (mul A (left A t x k) (share k)) /\
    near (6 * j + 5) (fall k (k + S j) * piece j k) (mul A (right A t x (k + S j)) (share k))).
  { intros k K. pose proof (IHj k ltac:(lia) K).
    destruct (enclosed p t x Hspan k (k + S j)); [unfold encloses; lia|].
    assert (near 1 (t (k + S j)%nat - x + (x - t k))
      (rnd r (t (k + S j)%nat - x) + rnd r (x - t k)))
      by (apply near_add; try lra; now by_counting).
    unfold share, Span.rise, Span.fall. cbn [basic extended_by]. split; by_counting; field; lra. }
  fold (share i) (share (S i)).
  pose proof (terms_nonnegative p t x Hspan j i J) as [? _].
  pose proof (terms_nonnegative p t x Hspan j (S i) J) as [_ ?].
  replace (6 * S j)%nat with (6 * j + 5 + 1)%nat by lia. unfold Span.piece in *. cbn [up].
  destruct (Nat.ltb_spec i p).
  - apply near_rnd, near_add; auto; [|apply Terms; lia].
    destruct (Nat.ltb_spec i (p - j)); [|apply Terms; lia].
    eapply near_eq; [apply near_refl|lia|]. rewrite up_dead by lia. simpl. ring.
  - destruct (Nat.ltb_spec i (p - j)); [lia|]. rewrite (up_dead _ _ _ j (S i)) by lia.
    eapply near_eq; [apply (Terms i); lia|lia|ring].
Qed.

Lemma bsplvb_near i : (i <= p)%nat -> near (6 * p) (N i) (bsplvb A p t x i).
Proof. intros. apply bsplvb_triangle_near; lia. Qed.

(** Any triangle of points, given what one node does. *)
Lemma triangle_linear rise' fall' (node : nat -> nat -> R -> R -> R) triangle :
  (forall c i, triangle c O i = c i) ->
  (forall c j i, (i <= p)%nat ->
     triangle c (S j) i = node i (i + (p - j))%nat (triangle c j (pred i)) (triangle c j i)) ->
  (forall i k m s a b m' s' a' b', encloses p i k -> within m s a b -> within m' s' a' b' ->
     within (fall' i k * m + rise' i k * m') (fall i k * s + rise i k * s')
            (fall i k * a + rise i k * a') (node i k b b')) ->
  linear p (up p rise' fall' p) N N (fun c => triangle c p p).
Proof.
  intros First Step Node m s a b H. unfold Span.N, Span.piece. rewrite <- !down_is_sum.
  enough (G : forall j i, (j <= i <= p)%nat ->
    within (down p rise' fall' m j i) (down p rise fall s j i) (down p rise fall a j i)
           (triangle b j i)) by (apply G; lia).
  induction j; intros i I; [rewrite First; apply H; lia|]. rewrite Step by lia.
  apply Node; [unfold encloses|apply IHj..]; lia.
Qed.

Lemma up_scale k j i :
  up p (fun a b => k * rise a b) (fun a b => k * fall a b) j i = k ^ j * piece j i.
Proof. unfold Span.piece. revert i. induction j; intros i; cbn [up pow]; rewrite ?IHj; ring. Qed.

Lemma two_factors_linear (node : nat -> nat -> R -> R -> R) triangle :
  (forall c i, triangle c O i = c i) ->
  (forall c j i, (i <= p)%nat ->
     triangle c (S j) i = node i (i + (p - j))%nat (triangle c j (pred i)) (triangle c j i)) ->
  (forall i k b b', exists y, near 1 (rising A t x i k * b') y /\
                              node i k b b' = rnd r (rnd r (falling A t x i k * b) + y)) ->
  linear p (fun i => v ^ (5 * p) * N i) N N (fun c => triangle c p p).
Proof.
  intros First Step Node. eapply linear_le.
  - apply (triangle_linear (fun a b => v ^ 5 * rise a b) (fun a b => v ^ 5 * fall a b) node); auto.
    intros i k m s a b m' s' a' b' E H H'. destruct (Node i k b b') as (y & Y & ->).
    destruct (factors p t x Hspan i k E) as (? & ? & _). eapply within_eq.
    + apply within_rnd, within_add; [apply within_rnd|eapply within_near; [|exact Y]];
        (apply within_mul; [|eassumption]);
        (apply near_within; [apply falling_near || apply rising_near|assumption]).
    + apply Req_le. ring.
    + reflexivity.
    + reflexivity.
  - intros. rewrite up_scale, pow_mult. apply Rle_refl.
Qed.

Lemma de_boor_linear : linear p (fun i => v ^ (5 * p) * N i) N N (de_boor A p t x).
Proof.
  apply (two_factors_linear
           (fun i k b b' => add A (mul A (falling A t x i k) b) (mul A (rising A t x i k) b'))
           (point_triangle A p t x (falling A t x))); [reflexivity| |].
  - intros. cbn [point_triangle]. now rewrite row_eq.
  - intros. eexists. split; [|reflexivity]. apply (near_rnd r 0), near_refl.
Qed.

Lemma de_boor_fma_linear : linear p (fun i => v ^ (5 * p) * N i) N N (de_boor_fma A p t x).
Proof.
  apply (two_factors_linear
           (fun i k b b' => fused A (rising A t x i k) b' (mul A (falling A t x i k) b))
           (fused_triangle A p t x)); [reflexivity| |].
  - intros. cbn [fused_triangle]. now rewrite row_eq.
  - intros. eexists. split; [eapply near_eq; [apply near_refl|lia|reflexivity]|].
    cbn [fused extended_by]. now rewrite Rplus_comm.
Qed.

(** The forms with one minus a factor. *)
Definition cancelling_mass := up p (rise_bound r t x) (fall_bound r t x) p.

Lemma de_boor_tau_linear : linear p cancelling_mass N N (de_boor_tau A p t x).
Proof.
  apply (triangle_linear _ _
    (fun i k b b' => add A (mul A (one_minus_rising A t x i k) b) (mul A (rising A t x i k) b'))
    (point_triangle A p t x (one_minus_rising A t x))); [reflexivity| |].
  - intros. cbn [point_triangle]. now rewrite row_eq.
  - intros i k m s a b m' s' a' b' E H H'. destruct (factors_within r p t x Hspan i k E).
    eapply within_eq.
    + apply within_rnd, within_add; apply within_rnd, within_mul; eassumption.
    + apply Req_le. unfold rise_bound, fall_bound. ring.
    + reflexivity.
    + reflexivity.
Qed.

Lemma cancelling_mass_ge i : (i <= p)%nat -> N i <= cancelling_mass i.
Proof. intros I. apply (within_sizes _ _ _ _ (rho_within r p t x Hspan i I)). Qed.

End Kernels.
