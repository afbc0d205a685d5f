(** The two facts behind the certificates of `knotary split`: positive Bernstein coefficients
    make a polynomial positive, and its coefficients on any sub-interval are positive too. *)

From Knotary Require Import Sums.

Fixpoint binomial (n i : nat) : nat :=
  match n, i with
  | _, O => 1
  | O, S _ => 0
  | S m, S k => binomial m k + binomial m (S k)
  end.

(** The polynomial with the Bernstein coefficients [b 0 .. b n] on [0, 1]. *)
Definition bernstein (n : nat) (b : nat -> R) (s : R) :=
  sum i to n, b i * INR (binomial n i) * s ^ i * (1 - s) ^ (n - i).

Definition all_positive (n : nat) (b : nat -> R) := forall i, (i <= n)%nat -> 0 < b i.

Lemma binomial_0 n : binomial n 0 = 1%nat.
Proof. now destruct n. Qed.

Lemma binomial_above n i : (n < i)%nat -> binomial n i = O.
Proof. revert i. induction n; intros [|i] H; simpl; try lia. rewrite !IHn; lia. Qed.

Lemma binomial_positive n i : (i <= n)%nat -> (0 < binomial n i)%nat.
Proof. revert i. induction n; intros [|i] H; simpl; try lia. specialize (IHn i). lia. Qed.

(** One level of de Casteljau's algorithm, and [k] of them. *)
Definition step (s : R) (b : nat -> R) i := (1 - s) * b i + s * b (S i).
Definition steps k s b := Nat.iter k (step s) b.

Lemma bernstein_ext n b c s : (forall i, (i <= n)%nat -> b i = c i) ->
  bernstein n b s = bernstein n c s.
Proof. intros H. apply sum_eq. intros i I. now rewrite H. Qed.

Lemma bernstein_step n b s : bernstein (S n) b s = bernstein n (step s b) s.
Proof.
  set (f i := b i * INR (binomial n i) * s ^ i * (1 - s) ^ (S n - i)).
  set (g i := b (S i) * INR (binomial n i) * s ^ S i * (1 - s) ^ (n - i)).
  transitivity (sum_f_R0 f n + sum_f_R0 g n).
  - unfold bernstein. rewrite decomp_sum by lia. cbn [pred].
    rewrite (sum_eq _ (fun i => f (S i) + g i))
      by (intros; unfold f, g; cbn [binomial Nat.sub]; rewrite plus_INR; ring).
    rewrite sum_plus, sum_next. unfold f at 2 3.
    rewrite !binomial_0, (binomial_above n (S n)) by lia. simpl. ring.
  - rewrite <- sum_plus. apply sum_eq. intros i I. unfold f, g, step.
    rewrite Nat.sub_succ_l by exact I. simpl. ring.
Qed.

Lemma step_positive n b s : 0 <= s <= 1 -> all_positive (S n) b -> all_positive n (step s b).
Proof.
  intros Hs H i I. pose proof (H i ltac:(lia)). pose proof (H (S i) ltac:(lia)). unfold step.
  destruct (Req_dec s 0); nra.
Qed.

Theorem bernstein_positive n b s : all_positive n b -> 0 <= s <= 1 -> 0 < bernstein n b s.
Proof.
  intros H Hs. revert b H. induction n; intros b H.
  - pose proof (H O (le_n _)). unfold bernstein. simpl. lra.
  - rewrite bernstein_step. now apply IHn, step_positive.
Qed.

(** ** The coefficients on the interval from [lo] to [hi] *)

Definition restricted n lo hi b i := steps (n - i) lo (steps i hi b) O.

Lemma steps_ext k s b c : (forall i, b i = c i) -> forall i, steps k s b i = steps k s c i.
Proof. intros H. induction k; intros i; [apply H|]. simpl. unfold step. now rewrite !IHk. Qed.

Lemma steps_commute k s z b i : steps k s (step z b) i = step z (steps k s b) i.
Proof.
  revert i. induction k; intros i; [reflexivity|].
  change (step s (steps k s (step z b)) i = step z (step s (steps k s b)) i).
  unfold step at 1. rewrite !IHk. unfold step. ring.
Qed.

Lemma restricted_same n lo hi b s :
  bernstein n (restricted n lo hi b) s = bernstein n b (lo + s * (hi - lo)).
Proof.
  revert b. induction n; intros b; [reflexivity|].
  rewrite !bernstein_step, <- IHn. apply bernstein_ext. intros i I.
  unfold step at 1, restricted. rewrite Nat.sub_succ, Nat.sub_succ_l by exact I.
  rewrite (steps_ext _ _ _ _ (steps_commute i hi _ b)).
  change (steps (S i) hi b) with (step hi (steps i hi b)). rewrite !steps_commute.
  change (steps (S (n - i)) lo ?c) with (step lo (steps (n - i) lo c)). unfold step. ring.
Qed.

Lemma steps_positive k n b s :
  0 <= s <= 1 -> all_positive (k + n) b -> all_positive n (steps k s b).
Proof.
  intros Hs. revert n. induction k; intros n H; [exact H|].
  apply step_positive, IHk; [exact Hs|]. now rewrite Nat.add_succ_r.
Qed.

(** ** A polynomial has only one set of coefficients *)

Lemma power_form_unique n a : (forall y, 0 < y -> sum i to n, a i * y ^ i = 0) ->
  forall i, (i <= n)%nat -> a i = 0.
Proof.
  revert a. induction n; intros a H.
  - intros i I. replace i with O by lia. specialize (H 1 Rlt_0_1). simpl in H. lra.
  - (* 2^(n+1) P(y) - P(2y) has a lower degree. *)
    assert (Low : forall i, (i <= n)%nat -> a i = 0).
    { intros i I. pose proof (Rlt_pow 2 i (S n) ltac:(lra) ltac:(lia)).
      enough (a i * (2 ^ S n - 2 ^ i) = 0) by nra.
      apply (IHn (fun i => a i * (2 ^ S n - 2 ^ i))); [|exact I]. intros y Y.
      rewrite (sum_eq _ (fun i => 2 ^ S n * (a i * y ^ i) - a i * (2 * y) ^ i))
        by (intros; rewrite Rpow_mult_distr; ring).
      rewrite minus_sum, sum_scale. pose proof (H y Y) as H1.
      pose proof (H (2 * y) ltac:(lra)) as H2.
      rewrite tech5 in H1, H2. rewrite Rpow_mult_distr in H2. nra. }
    intros i I. destruct (Nat.eq_dec i (S n)) as [->|]; [|apply Low; lia].
    specialize (H 1 Rlt_0_1). rewrite tech5, pow1, sum_eq_R0 in H; [lra|].
    intros. rewrite Low by assumption. ring.
Qed.

Lemma bernstein_unique n b c : (forall s, 0 <= s <= 1 -> bernstein n b s = bernstein n c s) ->
  forall i, (i <= n)%nat -> b i = c i.
Proof.
  intros H i I. pose proof (lt_0_INR _ (binomial_positive n i I)).
  enough ((b i - c i) * INR (binomial n i) = 0) by nra.
  apply (power_form_unique n (fun i => (b i - c i) * INR (binomial n i))); [|exact I]. intros y Y.
  set (s := y / (1 + y)). assert (E : s = y * (1 - s)) by (unfold s; field; lra).
  assert (Hs : 0 <= s < 1) by (split; nra).
  apply Rmult_eq_reg_l with ((1 - s) ^ n); [|apply pow_nonzero; lra].
  rewrite Rmult_0_r, <- (Rminus_diag_eq _ _ (H s ltac:(lra))). unfold bernstein.
  rewrite <- minus_sum, <- sum_scale. apply sum_eq. intros k K.
  replace (s ^ k) with (y ^ k * (1 - s) ^ k) by now rewrite <- Rpow_mult_distr, <- E.
  replace ((1 - s) ^ n) with ((1 - s) ^ (k + (n - k))) by (f_equal; lia). rewrite pow_add. ring.
Qed.

(** Whatever computes the coefficients [c] of the same polynomial on a sub-interval, they are
    positive. [restricted_same] shows that they exist. *)
Theorem bernstein_subinterval n b c lo hi : all_positive n b -> 0 <= lo <= hi -> hi <= 1 ->
  (forall s, 0 <= s <= 1 -> bernstein n c s = bernstein n b (lo + s * (hi - lo))) ->
  all_positive n c.
Proof.
  intros H Lo Hi Same i I. rewrite (bernstein_unique n c (restricted n lo hi b)); auto.
  - apply (steps_positive (n - i) O); [lra| |lia]. apply steps_positive; [lra|].
    now replace (i + (n - i + 0))%nat with n by lia.
  - intros. rewrite restricted_same. now apply Same.
Qed.
