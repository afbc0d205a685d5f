(** The exact polynomial pieces on one span, against which every error is measured.
    BSpline.v shows that they are the B-splines of the textbook definition. *)

From Knotary Require Export Sums.

(** [x] lies in the closed, non-empty span from [t p] to [t (p+1)]. Other knots may repeat. *)
Record span (p : nat) (t : nat -> R) (x : R) : Prop := {
  span_sorted : forall a b, (a <= b <= 2 * p + 1)%nat -> t a <= t b;
  span_nonempty : t p < t (S p);
  span_holds : t p <= x <= t (S p)
}.

(** The two triangles, for any factors: [up] builds a basis and [down] reduces coefficients. *)
Section Triangles.
Variables (p : nat) (rise fall : nat -> nat -> R).

Fixpoint up (degree i : nat) : R :=
  match degree with
  | O => if Nat.eq_dec i p then 1 else 0
  | S j => rise i (i + S j) * up j i + fall (S i) (S i + S j) * up j (S i)
  end.

Fixpoint down (c : nat -> R) (level i : nat) : R :=
  match level with
  | O => c i
  | S j => fall i (i + (p - j)) * down c j (pred i) + rise i (i + (p - j)) * down c j i
  end.

Lemma up_dead j i : (i + j < p \/ p < i)%nat -> up j i = 0.
Proof.
  revert i. induction j; intros i H; simpl.
  - destruct Nat.eq_dec; [lia|reflexivity].
  - rewrite !IHj by lia. ring.
Qed.

(** Summation by parts: every level of [down], against the matching level of [up], gives the
    same sum. *)
Lemma every_level c j : (j <= p)%nat ->
  sum i to p, c i * up p i = sum i to p, down c j i * up (p - j) i.
Proof.
  induction j; intros J; [now rewrite Nat.sub_0_r|].
  rewrite IHj by lia. cbn [down]. replace (p - j)%nat with (S (p - S j)) by lia.
  set (k := (p - S j)%nat).
  set (f i := fall i (i + S k)%nat * down c j (pred i) * up k i).
  set (g i := rise i (i + S k)%nat * down c j i * up k i).
  rewrite (sum_eq _ (fun i => f (S i) + g i)) by (intros; unfold f, g; simpl; ring).
  symmetry. rewrite (sum_eq _ (fun i => f i + g i)) by (intros; unfold f, g; ring).
  rewrite !sum_plus, sum_next. unfold f at 3 4. rewrite !up_dead by lia. ring.
Qed.

Lemma down_is_sum c : down c p p = sum i to p, c i * up p i.
Proof.
  rewrite (every_level c p), Nat.sub_diag, (sum_single _ p p); auto; simpl; intros;
    destruct Nat.eq_dec; try lia; ring.
Qed.

End Triangles.

Section Pieces.
Variables (p : nat) (t : nat -> R) (x : R).

Definition rise a b := (x - t a) / (t b - t a).
Definition fall a b := (t b - x) / (t b - t a).

(** [piece j i] is N_{i,j}(x) on the span; [N i] is N_{i,p}(x). *)
Definition piece := up p rise fall.
Definition N := piece p.
Definition spline (c : nat -> R) := sum i to p, c i * N i.

(** Casciola's definition (2), and the rational spline. *)
Definition rational_basis (w : nat -> R) i := w i * N i / spline w.
Definition rational_spline (w c : nat -> R) := sum i to p, c i * rational_basis w i.

Definition positive_weights (w : nat -> R) := forall i, (i <= p)%nat -> 0 < w i.
Definition magnitudes (c : nat -> R) i := Rabs (c i).

Lemma rational_spline_quotient w c :
  rational_spline w c = spline (fun i => w i * c i) / spline w.
Proof.
  unfold Rdiv. rewrite Rmult_comm. unfold spline at 2. rewrite <- sum_scale.
  apply sum_eq. intros. unfold rational_basis, Rdiv. ring.
Qed.

Hypothesis Hspan : span p t x.

(** Every pair of knots that a scheme uses encloses the span. *)
Definition encloses a b := (a <= p < b /\ b <= 2 * p + 1)%nat.

Lemma enclosed a b : encloses a b -> t a <= x <= t b /\ t a < t b.
Proof.
  intros E. destruct Hspan as [sorted ? ?]. unfold encloses in E.
  assert (t a <= t p) by (apply sorted; lia). assert (t (S p) <= t b) by (apply sorted; lia). lra.
Qed.

Lemma factors a b : encloses a b -> 0 <= rise a b /\ 0 <= fall a b /\ fall a b = 1 - rise a b.
Proof.
  intros E. apply enclosed in E. unfold rise, fall.
  repeat split; try (apply div_nonnegative; lra). field. lra.
Qed.

Lemma terms_nonnegative_if j i : (j < p)%nat -> 0 <= piece j i ->
  0 <= rise i (i + S j) * piece j i /\ 0 <= fall i (i + S j) * piece j i.
Proof.
  intros J H. assert (C : ((i + j < p \/ p < i) \/ encloses i (i + S j))%nat)
    by (unfold encloses; lia).
  destruct C as [C|C]; [unfold piece; rewrite up_dead by exact C; lra|].
  apply factors in C. split; nra.
Qed.

Lemma piece_nonnegative j i : (j <= p)%nat -> 0 <= piece j i.
Proof.
  revert i. induction j; intros i J.
  - unfold piece. simpl. destruct Nat.eq_dec; lra.
  - apply Rplus_le_le_0_compat; apply terms_nonnegative_if; try apply IHj; lia.
Qed.

Lemma terms_nonnegative j i : (j < p)%nat ->
  0 <= rise i (i + S j) * piece j i /\ 0 <= fall i (i + S j) * piece j i.
Proof. intros. apply terms_nonnegative_if, piece_nonnegative; lia. Qed.

Lemma N_nonnegative i : 0 <= N i.
Proof. now apply piece_nonnegative. Qed.

Lemma piece_sum j : (j <= p)%nat -> sum_f_R0 (piece j) p = 1.
Proof.
  assert (D : forall k i, (k <= i <= p)%nat -> down p rise fall (fun _ => 1) k i = 1).
  { induction k; intros i I; simpl; [reflexivity|]. rewrite !IHk by lia.
    destruct (factors i (i + (p - k))); [unfold encloses; lia|lra]. }
  intros J. rewrite <- (D p p), down_is_sum, (every_level _ _ _ _ (p - j)) by lia.
  replace (p - (p - j))%nat with j by lia. apply sum_eq. intros i I. unfold piece.
  destruct (le_lt_dec (p - j) i); [rewrite D by lia|rewrite up_dead by lia]; ring.
Qed.

Lemma N_sum : sum i to p, N i = 1.
Proof. now apply piece_sum. Qed.

Lemma down_positive w j i : positive_weights w -> (j <= i <= p)%nat -> 0 < down p rise fall w j i.
Proof.
  intros W. revert i. induction j; intros i I; simpl; [apply W; lia|].
  pose proof (IHj i ltac:(lia)). pose proof (IHj (pred i) ltac:(lia)).
  destruct (factors i (i + (p - j))) as (? & ? & ?); [unfold encloses; lia|].
  destruct (Req_dec (rise i (i + (p - j))) 0); nra.
Qed.

Lemma spline_is_down c : spline c = down p rise fall c p p.
Proof. symmetry. apply down_is_sum. Qed.

Lemma denominator_positive w : positive_weights w -> 0 < spline w.
Proof. intros. rewrite spline_is_down. now apply down_positive. Qed.

Lemma rational_basis_nonnegative w i :
  positive_weights w -> (i <= p)%nat -> 0 <= rational_basis w i.
Proof.
  intros W I. apply div_nonnegative; [|now apply denominator_positive].
  apply Rmult_le_pos; [left; now apply W|apply N_nonnegative].
Qed.

End Pieces.
