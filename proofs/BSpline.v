(** B-splines over the reals, for every degree and every non-decreasing knot sequence. *)

From Knotary Require Export Span.

Definition nondecreasing (t : nat -> R) := forall a b, (a <= b)%nat -> t a <= t b.

(** A term over two equal knots is zero. *)
Definition over (a b : R) := if Req_EM_T b 0 then 0 else a / b.

(** [B t j i x] is N_{i,j}(x), of degree [j], continuous from the right. *)
Fixpoint B (t : nat -> R) (degree i : nat) (x : R) : R :=
  match degree with
  | O => if Rle_dec (t i) x then if Rlt_dec x (t (S i)) then 1 else 0 else 0
  | S j => over (x - t i) (t (i + S j)%nat - t i) * B t j i x
           + over (t (S i + S j)%nat - x) (t (S i + S j)%nat - t (S i)) * B t j (S i) x
  end.

Lemma over_div a b : over a b = a / b.
Proof. unfold over, Rdiv. destruct Req_EM_T as [->|]; [rewrite Rinv_0|]; ring. Qed.

Section Knots.
Variables (t : nat -> R) (x : R).
Hypothesis sorted : nondecreasing t.

Theorem local_support j i : x < t i \/ t (i + S j)%nat <= x -> B t j i x = 0.
Proof.
  revert i. induction j; intros i H; cbn [B].
  - rewrite Nat.add_1_r in H. destruct Rle_dec; [destruct Rlt_dec|]; lra.
  - pose proof (sorted i (S i) ltac:(lia)).
    pose proof (sorted (i + S j) (i + S (S j)) ltac:(lia))%nat.
    rewrite !IHj; [ring| |lra]. replace (S i + S j)%nat with (i + S (S j))%nat by lia. lra.
Qed.

Theorem nonnegativity j i : 0 <= B t j i x.
Proof.
  revert i. induction j; intros i; cbn [B].
  - destruct Rle_dec; [destruct Rlt_dec|]; lra.
  - assert (H : forall k, 0 <= rise t x k (k + S j) * B t j k x
                       /\ 0 <= fall t x k (k + S j) * B t j k x).
    { intros k. destruct (Rlt_le_dec x (t k)); [rewrite local_support; auto; lra|].
      destruct (Rlt_le_dec x (t (k + S j)%nat)); [|rewrite local_support; auto; lra].
      split; apply Rmult_le_pos; auto; apply div_nonnegative; lra. }
    rewrite !over_div. apply Rplus_le_le_0_compat; apply H.
Qed.

(** From here on [x] lies in span [first + p], where the functions [first .. first + p] are
    alive. The C code passes the knots from [first] on. *)
Variables (p first : nat).
Hypothesis in_span : t (first + p)%nat <= x < t (first + S p)%nat.

Definition window (f : nat -> R) i := f (first + i)%nat.

Lemma window_span : span p (window t) x.
Proof. unfold window. split; try lra. intros. apply sorted. lia. Qed.

Lemma B_dead j i : (i + j < first + p \/ first + p < i)%nat -> B t j i x = 0.
Proof.
  intros [H|H]; apply local_support; [right|left].
  - pose proof (sorted (i + S j) (first + p) ltac:(lia))%nat. lra.
  - pose proof (sorted (first + S p) i ltac:(lia))%nat. lra.
Qed.

Lemma B_piece j i : B t j (first + i) x = piece p (window t) x j i.
Proof.
  unfold piece. revert i. induction j; intros i; cbn [up].
  - destruct Nat.eq_dec as [->|]; [|apply B_dead; lia].
    simpl. rewrite <- Nat.add_succ_r. destruct Rle_dec; [destruct Rlt_dec|]; lra.
  - cbn [B]. rewrite <- !IHj, !over_div, <- (Nat.add_succ_r first), <- !Nat.add_assoc.
    reflexivity.
Qed.

Theorem N_is_B i : N p (window t) x i = B t p (first + i) x.
Proof. symmetry. apply B_piece. Qed.

(** The sum over all the functions [0 .. last] is the sum over those alive. *)
Theorem spline_is_sum c last : (first + p <= last)%nat ->
  spline p (window t) x (window c) = sum i to last, c i * B t p i x.
Proof.
  intros L. rewrite (sum_window _ first p last L).
  - apply sum_eq. intros. now rewrite N_is_B.
  - intros. rewrite B_dead by lia. ring.
Qed.

Theorem partition_of_unity last : (first + p <= last)%nat -> sum i to last, B t p i x = 1.
Proof.
  intros L. rewrite <- (N_sum _ _ _ window_span).
  transitivity (spline p (window t) x (window (fun _ => 1))).
  - rewrite (spline_is_sum _ last L). apply sum_eq. intros. ring.
  - apply sum_eq. intros. unfold window. ring.
Qed.

End Knots.
