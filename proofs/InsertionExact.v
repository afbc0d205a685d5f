(** Over the reals Boehm's insertion leaves the spline as it is: it commutes with a level of
    de Boor's algorithm, which lowers the degree. *)

From Knotary Require Export Insertion.

Definition level t x p (c : nat -> R) i :=
  fall t x i (i + p) * c (pred i) + rise t x i (i + p) * c i.

(** The new points, with a blend even where the C code knows that it is a copy. *)
Definition new_points t (k : new_knot R) p c i :=
  if (after k <? i)%nat then c (pred i)
  else if (i + p <=? after k)%nat then c i else level t (value k) p c i.

Lemma level_sum t x q n c : nondecreasing t -> t (S q) <= x < t (S n) ->
  sum i to n, c i * B t (S q) i x = sum i to n, level t x (S q) c i * B t q i x.
Proof.
  intros sorted H. set (f i := fall t x i (i + S q) * c (pred i) * B t q i x).
  set (g i := rise t x i (i + S q) * c i * B t q i x).
  rewrite (sum_eq _ (fun i => f (S i) + g i))
    by (intros; unfold f, g, rise, fall; cbn [B pred]; rewrite !over_div; ring).
  symmetry. rewrite (sum_eq _ (fun i => f i + g i)) by (intros; unfold f, g, level; ring).
  rewrite !sum_plus, sum_next. unfold f at 3 4.
  rewrite !(local_support t x sorted) by (simpl; lra). ring.
Qed.

Lemma alive_or_zero t x j i : nondecreasing t -> B t j i x = 0 \/ t i <= x < t (i + S j)%nat.
Proof.
  intros sorted. destruct (Rlt_le_dec x (t i)), (Rlt_le_dec x (t (i + S j)%nat));
    auto using local_support.
Qed.

Lemma some_span (t : nat -> R) x n :
  t O <= x < t (S n) -> exists l, (l <= n)%nat /\ t l <= x < t (S l).
Proof.
  induction n; intros H; [now exists O|].
  destruct (Rlt_le_dec x (t (S n))); [|now exists (S n)].
  destruct IHn as (l & ? & ?); [lra|]. exists l. auto.
Qed.

Lemma degree_zero t x n l c : nondecreasing t -> t l <= x < t (S l) -> x < t (S n) ->
  sum i to n, c i * B t 0 i x = c l.
Proof.
  intros sorted H X. rewrite <- (spline_is_sum t x sorted 0 l).
  - unfold spline, N, piece, window. simpl. rewrite Nat.add_0_r. ring.
  - now rewrite Nat.add_0_r, Nat.add_1_r.
  - destruct (le_lt_dec l n) as [|L%sorted]; [lia|lra].
Qed.

Ltac index_cases :=
  repeat match goal with
  | |- context [(?a <? ?b)%nat] => destruct (Nat.ltb_spec a b); try lia
  | |- context [(?a <=? ?b)%nat] => destruct (Nat.leb_spec a b); try lia
  | |- context [(?a =? ?b)%nat] => destruct (Nat.eqb_spec a b); try lia
  end.

Section OneKnot.
Variables (t : nat -> R) (k : new_knot R) (x : R).
Hypothesis sorted : nondecreasing t.
Hypothesis placed : t (after k) <= value k <= t (S (after k)).

Notation t' := (with_knot t k).

Lemma interlaced i : t' i <= t i <= t' (S i).
Proof.
  unfold with_knot. index_cases; split; try (apply sorted; lia);
    [replace i with (after k) by lia|replace i with (S (after k)) by lia]; lra.
Qed.

Lemma level_commutes q c i : t' (S i) < t' (S i + S q)%nat ->
  level t' x (S q) (new_points t k (S q) c) (S i) = new_points t k q (level t x (S q) c) (S i).
Proof.
  intros Wide. destruct (interlaced i) as [_ Below], (interlaced (S (S (i + q)))) as [Above _].
  revert Wide Below Above. unfold new_points, level, rise, fall, with_knot.
  cbn [Nat.add]. rewrite !Nat.add_succ_r. cbn [pred]. index_cases; intros; field; lra.
Qed.

Lemma one_knot n p : forall c, t p <= x < t (S n) ->
  sum i to (S n), new_points t k p c i * B t' p i x = sum i to n, c i * B t p i x.
Proof.
  pose proof (with_knot_sorted t k sorted placed) as sorted'. pose proof (interlaced (S n)).
  induction p as [|q IH]; intros c X.
  - destruct (some_span t' x (S n)) as (l & _ & L); [pose proof (interlaced 0); lra|].
    rewrite (degree_zero t' x _ l) by (auto; lra). symmetry. unfold new_points.
    index_cases; apply degree_zero; auto; try lra.
    + destruct l as [|l]; [lia|]. pose proof (interlaced l). pose proof (interlaced (S l)).
      revert L. unfold with_knot. cbn [pred]. index_cases; [replace l with (after k) by lia|]; lra.
    + revert L. unfold with_knot. index_cases; [|replace l with (after k) by lia]; lra.
  - pose proof (interlaced (S q)). pose proof (sorted q (S q) ltac:(lia)).
    rewrite !level_sum, <- IH by (auto; lra). apply sum_eq. intros i _.
    destruct (alive_or_zero t' x q i sorted') as [->|Alive]; [ring|].
    destruct i as [|i]; [simpl in Alive; lra|]. now rewrite level_commutes by lra.
Qed.

End OneKnot.

Theorem boehm_keeps_the_spline p x added : forall t n c, nondecreasing t -> well_placed p t added ->
  t p <= x < t (S n) ->
  sum i to (length added + n), boehm reals p t added c i * B (fold_left with_knot added t) p i x =
  sum i to n, c i * B t p i x.
Proof.
  induction added as [|k rest IH]; intros t n c sorted Placed X; [reflexivity|].
  destruct Placed as (Place & [Last Equal] & _ & Rest).
  pose proof (with_knot_sorted t k sorted Place) as sorted'.
  pose proof (interlaced t k sorted Place p). pose proof (interlaced t k sorted Place (S n)).
  cbn [length]. rewrite Nat.add_succ_comm, <- (one_knot t k x sorted Place n p c X).
  etransitivity; [apply IH; auto; lra|]. apply sum_eq. intros i _.
  destruct (alive_or_zero _ x p i sorted') as [->|Alive]; [ring|]. f_equal. revert Alive.
  unfold new_points, with_knot. rewrite Nat.add_succ_r.
  destruct (Nat.ltb_spec (last_blend k) i) as [Copy|]; [|now index_cases].
  apply sorted in Copy. destruct (Nat.ltb_spec (after k) i) as [|Before]; [reflexivity|].
  pose proof (sorted _ _ Before). cbn [pred]. index_cases; intros Alive; try lra.
  - pose proof (sorted (S (i + p)) (after k) ltac:(lia)). lra.
  - unfold level, rise, fall. replace (value k) with (t i) by lra. field. lra.
Qed.
