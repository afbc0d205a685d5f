(** The standard model of rounding, and two ways to carry errors through a computation. *)

From Flocq Require Import Core Relative.
From Knotary Require Export Model Sums.

(** Any rounding with relative error at most [u]. *)
Record rounding := {
  rnd : R -> R;
  u : R;
  u_range : 0 <= u < 1;
  rnd_error : forall z, Rabs (rnd z - z) <= u * Rabs z
}.

(** Each operation is exact, then rounded once by [f]. *)
Definition rounded_by (f : R -> R) : arithmetic R := {|
  zero := 0;
  one := 1;
  add a b := f (a + b);
  sub a b := f (a - b);
  mul a b := f (a * b);
  div a b := f (a / b)
|}.

Notation rounded r := (rounded_by (rnd r)).
Definition reals := rounded_by (fun z => z).

Definition no_rounding : rounding.
Proof.
  refine {| rnd z := z; u := 0 |}; [lra|]. intros. rewrite Rminus_diag_eq, Rabs_R0; lra.
Defined.

(** Flocq's rounding to the nearest number of [prec] digits, with any rule for ties and an
    unbounded exponent. In radix 2, u = 2^-prec. *)
Definition nearest (beta : radix) (prec : Z) (ties : Z -> bool) (H : (0 < prec)%Z) : rounding := {|
  rnd := round beta (FLX_exp prec) (Znearest ties);
  u := u_ro beta prec;
  u_range := conj (u_ro_pos beta prec) (u_ro_lt_1 beta prec H);
  rnd_error := relative_error_N_FLX beta prec H ties
|}.

Definition gamma (u : R) (k : nat) := INR k * u / (1 - INR k * u).

(** The form of every bound: |computed - exact| <= gamma(k) * scale, provided that k u < 1. *)
Definition error_bound (u : R) (k : nat) (scale exact computed : R) :=
  INR k * u < 1 -> Rabs (computed - exact) <= gamma u k * scale.

(** [within m s a b]: the exact [a] has size at most [s], and [b] misses it by at most [m - s].
    Both [m] and [s] add under addition and multiply under multiplication. *)
Definition within (m s a b : R) := Rabs a <= s /\ Rabs (b - a) <= m - s.

Lemma within_sizes m s a b : within m s a b -> 0 <= s <= m /\ Rabs b <= m.
Proof. unfold within. split_Rabs; lra. Qed.

Lemma within_eq m s a b m' s' a' :
  within m s a b -> m <= m' -> s = s' -> a = a' -> within m' s' a' b.
Proof. intros [] ? <- <-. split; lra. Qed.

Lemma within_exact a : within (Rabs a) (Rabs a) a a.
Proof. split; split_Rabs; lra. Qed.

Lemma within_add m s a b m' s' a' b' :
  within m s a b -> within m' s' a' b' -> within (m + m') (s + s') (a + a') (b + b').
Proof.
  intros [] []. split; [|replace (b + b' - (a + a')) with (b - a + (b' - a')) by ring];
    (eapply Rle_trans; [apply Rabs_triang|lra]).
Qed.

Lemma Rabs_mult_le a b s s' : Rabs a <= s -> Rabs b <= s' -> Rabs (a * b) <= s * s'.
Proof. intros. rewrite Rabs_mult. apply Rmult_le_compat; auto using Rabs_pos. Qed.

Lemma within_mul m s a b m' s' a' b' :
  within m s a b -> within m' s' a' b' -> within (m * m') (s * s') (a * a') (b * b').
Proof.
  intros [A E] H. destruct (within_sizes _ _ _ _ H) as [_ B']. destruct H as [A' E'].
  split; [now apply Rabs_mult_le|].
  replace (b * b' - a * a') with ((b - a) * b' + a * (b' - a')) by ring.
  eapply Rle_trans; [apply Rabs_triang|].
  pose proof (Rabs_mult_le _ _ _ _ E B'). pose proof (Rabs_mult_le _ _ _ _ A E'). lra.
Qed.

Section Errors.
Variable r : rounding.

(** One rounding multiplies by a factor between 1/v and v. *)
Definition v := / (1 - u r).

Lemma v_u : v * (1 - u r) = 1.
Proof. pose proof (u_range r). unfold v. field. lra. Qed.

Lemma v_ge_1 : 1 + u r <= v /\ 1 <= v.
Proof. pose proof (u_range r). pose proof v_u. assert (0 < v) by nra. split; nra. Qed.

Lemma vk_ge_1 k : 1 <= v ^ k.
Proof. apply pow_R1_Rle, v_ge_1. Qed.

Lemma vk_le k l : (k <= l)%nat -> v ^ k <= v ^ l.
Proof. apply Rle_pow, v_ge_1. Qed.

Lemma vk_gamma k : INR k * u r < 1 -> v ^ k - 1 <= gamma (u r) k.
Proof.
  intros K. assert (H : v ^ k * (1 - INR k * u r) <= 1).
  { clear K. induction k; [simpl; lra|]. rewrite S_INR. simpl.
    pose proof (u_range r). pose proof v_u as E. pose proof v_ge_1. pose proof (vk_ge_1 k).
    assert (0 <= INR k * u r) by (apply Rmult_le_pos; [apply pos_INR|lra]).
    assert (v * (1 - (INR k + 1) * u r) <= 1 - INR k * u r) by nra. nra. }
  unfold gamma. apply Rmult_le_reg_r with (1 - INR k * u r); [lra|].
  unfold Rdiv. rewrite Rmult_assoc, Rinv_l; lra.
Qed.

Lemma within_bound k s a b : within (v ^ k * s) s a b -> error_bound (u r) k s a b.
Proof.
  intros H K. destruct (within_sizes _ _ _ _ H), H. pose proof (vk_gamma k K). nra.
Qed.

(** [near k a b]: [b] is [a] times at most [k] rounding factors or their inverses. *)
Definition near (k : nat) (a b : R) := exists f, b = a * f /\ / v ^ k <= f <= v ^ k.

Lemma inv_vk k : 0 < / v ^ k <= 1.
Proof.
  pose proof (vk_ge_1 k). split; [apply Rinv_0_lt_compat; lra|].
  rewrite <- Rinv_1. apply Rinv_le_contravar; lra.
Qed.

Lemma near_refl a : near 0 a a.
Proof. exists 1. simpl. lra. Qed.

Lemma near_eq k l a a' b : near k a b -> (k <= l)%nat -> a = a' -> near l a' b.
Proof.
  intros (f & E & F) L <-. exists f. apply vk_le in L. pose proof (vk_ge_1 k).
  assert (/ v ^ l <= / v ^ k) by (apply Rinv_le_contravar; lra). lra.
Qed.

Lemma near_mul k l a b a' b' : near k a b -> near l a' b' -> near (k + l) (a * a') (b * b').
Proof.
  intros (f & -> & F) (g & -> & G). exists (f * g). split; [ring|].
  pose proof (inv_vk k). pose proof (inv_vk l). rewrite pow_add, Rinv_mult.
  split; apply Rmult_le_compat; lra.
Qed.

Lemma near_trans k l a b c : near k a b -> near l b c -> near (k + l) a c.
Proof.
  intros H (g & -> & G). rewrite <- (Rmult_1_r a). apply near_mul; [exact H|]. exists g. lra.
Qed.

Lemma near_inv k a b : near k a b -> near k (/ a) (/ b).
Proof.
  intros (f & -> & F). exists (/ f). split; [apply Rinv_mult|]. pose proof (inv_vk k).
  split; [|rewrite <- (Rinv_inv (v ^ k))]; apply Rinv_le_contravar; lra.
Qed.

Lemma near_div k l a b a' b' : near k a b -> near l a' b' -> near (k + l) (a / a') (b / b').
Proof. intros. now apply near_mul, near_inv. Qed.

Lemma near_positive k a b : near k a b -> 0 < a -> 0 < b.
Proof. intros (f & -> & F) ?. pose proof (inv_vk k). nra. Qed.

Lemma near_add k a b a' b' :
  near k a b -> near k a' b' -> 0 <= a -> 0 <= a' -> near k (a + a') (b + b').
Proof.
  intros (f & -> & F) (g & -> & G) A A'. destruct (Req_dec (a + a') 0) as [Z|Z].
  - exists f. split; [|exact F]. replace a with 0 by lra. replace a' with 0 by lra. ring.
  - exists ((a * f + a' * g) / (a + a')). split; [now field|].
    split; apply Rmult_le_reg_r with (a + a'); try lra;
      unfold Rdiv; rewrite Rmult_assoc, Rinv_l by exact Z; nra.
Qed.

Lemma near_of_error a b : Rabs (b - a) <= u r * Rabs a -> near 1 a b.
Proof.
  intros H. unfold near. rewrite pow_1. unfold v at 1. rewrite Rinv_inv.
  pose proof v_ge_1. pose proof (u_range r). destruct (Req_dec a 0) as [->|Z].
  - exists 1. split_Rabs; lra.
  - exists (b / a). assert (E : b = a * (b / a)) by now field. split; [exact E|].
    replace (b - a) with ((b / a - 1) * a) in H by now field. rewrite Rabs_mult in H.
    apply Rmult_le_reg_r in H; [|now apply Rabs_pos_lt]. apply Rabs_le_inv in H. lra.
Qed.

Lemma near_rnd k a b : near k a b -> near (k + 1) a (rnd r b).
Proof. intros H. eapply near_trans; [exact H|]. apply near_of_error, rnd_error. Qed.

Lemma near_within_abs k a b : near k a b -> within (v ^ k * Rabs a) (Rabs a) a b.
Proof.
  intros (f & -> & F). split; [lra|]. replace (a * f - a) with ((f - 1) * a) by ring.
  replace (v ^ k * Rabs a - Rabs a) with ((v ^ k - 1) * Rabs a) by ring.
  apply Rabs_mult_le; [|lra]. pose proof (vk_ge_1 k). pose proof (inv_vk k).
  assert (v ^ k * / v ^ k = 1) by (field; lra). apply Rabs_le. nra.
Qed.

Lemma near_within k a b : near k a b -> 0 <= a -> within (v ^ k * a) a a b.
Proof. intros H A. apply near_within_abs in H. now rewrite Rabs_pos_eq in H. Qed.

Lemma near_bound k a b : near k a b -> 0 <= a -> error_bound (u r) k a a b.
Proof. intros. now apply within_bound, near_within. Qed.

Lemma within_near k m s a b c : within m s a b -> near k b c -> within (v ^ k * m) s a c.
Proof.
  intros H (f & -> & F). assert (G : near k 1 f) by (exists f; lra).
  apply near_within in G; [|lra].
  eapply within_eq; [exact (within_mul _ _ _ _ _ _ _ _ H G)|..]; lra.
Qed.

Lemma within_rnd m s a b : within m s a b -> within (v * m) s a (rnd r b).
Proof.
  intros H. rewrite <- (pow_1 v). eapply within_near; [exact H|]. apply near_of_error, rnd_error.
Qed.

(** A sum from left to right rounds its first two terms [n] times, and the later ones less. *)
Lemma near_total k first n a b :
  (forall i, (first <= i <= first + n)%nat -> near k (a i) (b i) /\ 0 <= a i) ->
  near (k + n) (sum i to n, a (first + i)%nat) (total (rounded r) first n b).
Proof.
  induction n; intros H; simpl.
  - rewrite !Nat.add_0_r. apply H. lia.
  - replace (k + S n)%nat with (k + n + 1)%nat by lia. apply near_rnd, near_add.
    + apply IHn. intros. apply H. lia.
    + eapply near_eq; [apply H|..]; auto; lia.
    + apply sum_nonnegative. intros. apply H. lia.
    + apply H. lia.
Qed.

Lemma within_total n m s a b :
  (forall i, (i <= n)%nat -> within (m i) (s i) (a i) (b i)) ->
  within (sum i to n, v ^ Nat.min n (S n - i) * m i) (sum_f_R0 s n) (sum_f_R0 a n)
         (total (rounded r) 0 n b).
Proof.
  induction n; intros H.
  - simpl. rewrite Rmult_1_l. now apply H.
  - eapply within_eq; [apply within_rnd, within_add; [apply IHn; auto|now apply H]|..]; auto.
    rewrite tech5, Rmult_plus_distr_l, <- sum_scale. apply Req_le. f_equal.
    + apply sum_eq. intros i I.
      replace (Nat.min (S n) (S (S n) - i)) with (S (Nat.min n (S n - i))) by lia.
      cbn [pow]. ring.
    + replace (Nat.min (S n) (S (S n) - S n)) with 1%nat by lia. simpl. ring.
Qed.

End Errors.

(** Unfolds the model's operations into roundings of real operations. *)
Ltac operations :=
  unfold one_minus_rising, rising, falling, Model.left, Model.right, width;
  cbn [one add sub mul div rounded_by].

(** Counts the roundings in a product or quotient. The facts in the context stand for the parts
    that they describe; anything else is taken as exact. *)
Ltac count_roundings :=
  first [ eassumption
        | lazymatch goal with
          | |- near _ _ _ (rnd _ _) => eapply near_rnd; count_roundings
          | |- near _ _ _ (_ * _) => eapply near_mul; count_roundings
          | |- near _ _ _ (_ / _) => eapply near_div; count_roundings
          | |- _ => apply near_refl
          end ].

(** Proves [near r k a b] up to an equation between [a] and the unrounded [b]. *)
Ltac by_counting := operations; eapply near_eq; [count_roundings|lia|].
