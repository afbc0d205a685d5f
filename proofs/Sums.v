(** Finite sums of reals. [sum_f_R0 f n] is the standard library's f 0 + ... + f n. *)

From Coq Require Export Reals Lra Lia.
Open Scope R_scope.

Notation "'sum' i 'to' n , e" := (sum_f_R0 (fun i : nat => e) n)
  (at level 45, i name, n at level 0, e at level 44).

Lemma sum_scale k f n : sum i to n, k * f i = k * (sum i to n, f i).
Proof. induction n; simpl; [|rewrite IHn]; ring. Qed.

Lemma sum_nonnegative f n : (forall i, (i <= n)%nat -> 0 <= f i) -> 0 <= sum_f_R0 f n.
Proof.
  intros H. rewrite <- (Rmult_0_l (INR (S n))), <- sum_cte. now apply sum_Rle.
Qed.

Lemma term_le_sum f n k :
  (forall i, (i <= n)%nat -> 0 <= f i) -> (k <= n)%nat -> f k <= sum_f_R0 f n.
Proof.
  induction n; intros H K; simpl.
  - replace k with 0%nat by lia. lra.
  - destruct (Nat.eq_dec k (S n)) as [->|].
    + assert (0 <= sum_f_R0 f n) by (apply sum_nonnegative; auto). lra.
    + assert (f k <= sum_f_R0 f n) by (apply IHn; auto; lia). specialize (H (S n) (le_n _)). lra.
Qed.

Lemma sum_single f n k :
  (k <= n)%nat -> (forall i, (i <= n)%nat -> i <> k -> f i = 0) -> sum_f_R0 f n = f k.
Proof.
  induction n; intros K H; simpl.
  - f_equal. lia.
  - destruct (Nat.eq_dec k (S n)) as [->|].
    + rewrite sum_eq_R0; [ring|]. intros. apply H; lia.
    + rewrite IHn, (H (S n)); auto; try lia. ring.
Qed.

Lemma sum_next f n : sum i to n, f (S i) = sum_f_R0 f n - f 0%nat + f (S n).
Proof. induction n; simpl; [|rewrite IHn]; ring. Qed.

(** Zero terms before [first] and after [first + n] do not count. *)
Lemma sum_window f first n last :
  (first + n <= last)%nat -> (forall i, (i < first \/ first + n < i)%nat -> f i = 0) ->
  sum_f_R0 f last = sum i to n, f (first + i)%nat.
Proof.
  induction 1 as [|last L IH]; intros H.
  - assert (Z : forall i, (i < first)%nat -> f i = 0) by auto. clear H.
    induction n; simpl.
    + rewrite Nat.add_0_r. apply sum_single; [lia|]. intros. apply Z. lia.
    + now rewrite <- IHn, Nat.add_succ_r.
  - simpl. rewrite IH, (H (S last)); auto; [ring|lia].
Qed.

Lemma div_nonnegative a b : 0 <= a -> 0 < b -> 0 <= a / b.
Proof. intros. apply Rmult_le_pos; [|left; apply Rinv_0_lt_compat]; assumption. Qed.
