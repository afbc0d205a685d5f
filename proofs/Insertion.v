(** Boehm's insertion commits five roundings for each knot, against the points that the same
    insertions make of the magnitudes. *)

From Knotary Require Export Tensor BSpline InsertionModel.

(** Each knot goes where the knots stay sorted, and [last_blend] is the last one below it. *)
Fixpoint well_placed p (t : nat -> R) (added : list (new_knot R)) :=
  match added with
  | [] => True
  | k :: rest =>
      t (after k) <= value k <= t (S (after k)) /\
      ((last_blend k <= after k)%nat /\ value k <= t (S (last_blend k))) /\
      ((after k < last_blend k + p)%nat -> t (last_blend k) < value k) /\
      well_placed p (with_knot t k) rest
  end.

Lemma with_knot_sorted t k : nondecreasing t -> t (after k) <= value k <= t (S (after k)) ->
  nondecreasing (with_knot t k).
Proof.
  intros sorted H a b L. apply tech9; [|exact L]. intros i. unfold with_knot.
  destruct (Nat.leb_spec i (after k)), (Nat.leb_spec (S i) (after k)),
           (Nat.eqb_spec i (S (after k))), (Nat.eqb_spec (S i) (S (after k))) as [[= ->]|];
    try lia; subst; try (apply sorted; lia); simpl; lra.
Qed.

Lemma blend_factors p t k rest i : nondecreasing t -> well_placed p t (k :: rest) ->
  (i <= last_blend k)%nat -> (after k < i + p)%nat ->
  0 < rise t (value k) i (i + p) /\ 0 <= fall t (value k) i (i + p).
Proof.
  intros sorted (H & _ & Before & _) I J. specialize (Before ltac:(lia)).
  pose proof (sorted _ _ I). pose proof (sorted _ _ J).
  split; [apply Rdiv_lt_0_compat|apply div_nonnegative]; lra.
Qed.

Lemma boehm_within r p added : forall t l s c c', nondecreasing t -> well_placed p t added ->
  (forall i, within (v r ^ l * s i) (s i) (c i) (c' i)) -> forall i,
  within (v r ^ (5 * length added + l) * boehm reals p t added s i) (boehm reals p t added s i)
         (boehm reals p t added c i) (boehm (rounded r) p t added c' i).
Proof.
  induction added as [|k rest IH]; intros t l s c c' sorted Placed H; [exact H|].
  replace (5 * length (k :: rest) + l)%nat with (5 * length rest + (5 + l))%nat by (simpl; lia).
  apply IH; [apply with_knot_sorted, Placed; exact sorted|apply Placed|]. intros i.
  assert (Copy : forall j, within (v r ^ (5 + l) * s j) (s j) (c j) (c' j)).
  { intros j. rewrite pow_add, Rmult_assoc. eapply within_near; [apply H|now by_counting]. }
  destruct (Nat.ltb_spec (last_blend k) i) as [|I];
    [|destruct (Nat.leb_spec (i + p) (after k)) as [|J]];
    try apply Copy.
  destruct (blend_factors p t k rest i sorted Placed I J). eapply within_eq.
  - apply within_rnd, within_add; (apply within_rnd, within_mul; [|apply H]);
      (apply near_within; [apply falling_near || apply rising_near|lra]).
  - rewrite pow_add. apply Req_le. unfold reals. operations. unfold rise, fall. ring.
  - reflexivity.
  - reflexivity.
Qed.

Theorem boehm_error r p t added c i : nondecreasing t -> well_placed p t added ->
  error_bound (u r) (5 * length added) (boehm reals p t added (magnitudes c) i)
              (boehm reals p t added c i) (boehm (rounded r) p t added c i).
Proof.
  intros. apply within_bound. rewrite <- (Nat.add_0_r (5 * _)). apply boehm_within; auto.
  intros. apply near_within_abs, near_refl.
Qed.

Lemma boehm_positive p added : forall t w, nondecreasing t -> well_placed p t added ->
  (forall i, 0 < w i) -> forall i, 0 < boehm reals p t added w i.
Proof.
  induction added as [|k rest IH]; intros t w sorted Placed W; [exact W|].
  apply IH; [apply with_knot_sorted, Placed; exact sorted|apply Placed|]. intros i.
  destruct (Nat.ltb_spec (last_blend k) i) as [|I];
    [|destruct (Nat.leb_spec (i + p) (after k)) as [|J]];
    auto.
  destruct (blend_factors p t k rest i sorted Placed I J). pose proof (W i).
  pose proof (W (pred i)).
  apply Rplus_le_lt_0_compat; [apply Rmult_le_pos; [assumption|lra]|now apply Rmult_lt_0_compat].
Qed.

Lemma origin_copies p t added (c : nat -> R) i old :
  origin p t added i = Some old -> boehm reals p t added c i = c old.
Proof.
  enough (G : forall from d, (forall j old, from j = Some old -> d j = c old) ->
    inserted (fun _ _ _ _ _ => None) p t added from i = Some old ->
      boehm reals p t added d i = c old)
    by (apply G; congruence).
  revert t. induction added as [|k rest IH]; intros t from d H; [apply H|]. apply IH.
  intros j o. destruct (last_blend k <? j)%nat; [|destruct (j + p <=? after k)%nat]; auto;
    discriminate.
Qed.

Theorem boehm_quotient_error r p t added w c i : nondecreasing t -> well_placed p t added ->
  (forall i, 0 < w i) ->
  let point c := boehm reals p t added c i / boehm reals p t added w i in
  error_bound (u r) (2 * (5 * length added) + 2) (point (magnitudes (fun i => w i * c i)))
              (point (fun i => w i * c i)) (boehm_quotient (rounded r) p t added w c i).
Proof.
  intros sorted Placed W point. unfold boehm_quotient, point.
  destruct (origin p t added i) as [old|] eqn:E.
  - rewrite !(origin_copies _ _ _ _ _ _ E). pose proof (W old). unfold magnitudes.
    rewrite Rabs_mult, (Rabs_pos_eq (w old)) by lra. unfold Rdiv. rewrite !Rinv_r_simpl_m by lra.
    apply within_bound, near_within_abs. now by_counting.
  - apply quotient_of_within; [now apply boehm_positive| |rewrite <- (Nat.add_0_r (5 * _))];
      apply boehm_within; auto; intros j.
    + apply near_within_abs, (near_rnd r 0), near_refl.
    + apply near_within; [apply near_refl|now left].
Qed.
