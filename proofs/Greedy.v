(** The greedy split has the fewest pieces, and `knotary split`'s certificate proves that a split
    has them. Both rest on one fact: every part of a good interval is good. *)

From Knotary Require Import Sums Bernstein.

Section Greedy.

(** The denominator, by its Bernstein coefficients on [0, 1]. They may have any signs. *)
Variables (n : nat) (b : nat -> R).

(** On this interval the denominator's Bernstein coefficients are all positive. *)
Definition good (lo hi : R) := lo < hi /\ all_positive n (restricted n lo hi b).

Lemma good_part lo hi lo' hi' : good lo hi -> lo <= lo' < hi' -> hi' <= hi -> good lo' hi'.
Proof.
  intros [Wide Positive] Lo Hi. split; [lra|].
  pose proof (Rinv_0_lt_compat (hi - lo) ltac:(lra)). pose proof (Rinv_r (hi - lo) ltac:(lra)).
  apply (bernstein_subinterval n _ _ ((lo' - lo) / (hi - lo)) ((hi' - lo) / (hi - lo)) Positive);
    [unfold Rdiv; nra..|].
  intros s _. rewrite !restricted_same. f_equal. field. lra.
Qed.

(** The breakpoints [s 0 .. s pieces] cut [0, 1] into good intervals. *)
Definition splits (pieces : nat) (s : nat -> R) :=
  s O = 0 /\ s pieces = 1 /\ forall i, (i < pieces)%nat -> good (s i) (s (S i)).

(** The intervals from [lo i] to [hi i], for [i < count], lie in order in [0, 1], and none is
    good. They may share their ends. *)
Definition certificate (count : nat) (lo hi : nat -> R) := forall i, (i < count)%nat ->
  match i with O => 0 | S j => hi j end <= lo i /\ lo i < hi i <= 1 /\ ~ good (lo i) (hi i).

Theorem certificate_needs_pieces count lo hi pieces s :
  certificate count lo hi -> splits pieces s -> (count < pieces)%nat.
Proof.
  intros Bad (First & Last & Good).
  assert (Behind : forall i, (i < pieces)%nat -> (i < count)%nat -> s (S i) < hi i).
  { induction i as [|j IH]; intros P C; destruct (Bad _ C) as (Start & Wide & No);
      apply Rnot_le_lt; intros Past; apply No, (good_part _ _ _ _ (Good _ P)); try lra.
    specialize (IH ltac:(lia) ltac:(lia)). lra. }
  destruct pieces as [|last]; [lra|]. destruct (le_lt_dec count last) as [|C]; [lia|].
  specialize (Behind last ltac:(lia) C). destruct (Bad _ C) as (_ & Wide & _). lra.
Qed.

(** ** The greedy chain

    [reach] is where the good intervals from [lo] end: a weight is 0 there, so that interval is not
    good itself. The chain steps from reach to reach until the rest is good. *)

Definition reaches (lo reach : R) :=
  lo < reach <= 1 /\ ~ good lo reach /\ forall hi, lo < hi < reach -> good lo hi.

Definition greedy (count : nat) (g : nat -> R) :=
  g O = 0 /\ forall i, (i < count)%nat -> reaches (g i) (g (S i)).

(** However few steps of the chain are taken, every split has more pieces than that. *)
Theorem greedy_is_fewest count g pieces s :
  greedy count g -> splits pieces s -> (count < pieces)%nat.
Proof.
  intros [First Steps]. apply (certificate_needs_pieces count g (fun i => g (S i))).
  intros i I. destruct (Steps i I) as (Wide & No & _). destruct i; repeat split; auto; lra.
Qed.

(** ** The chain's count is attained

    Its own points are no breakpoints. But an interval that is good stays so when it starts a little
    earlier, so each point can move back a little, from the last to the first. *)

Lemma steps_continuous k c i : continuity (fun lo => steps k lo c i).
Proof.
  revert i. induction k as [|k IH]; intros i; [now apply continuity_const|].
  change (continuity (fun lo => (1 - lo) * steps k lo c i + lo * steps k lo c (S i))).
  pose proof (derivable_continuous _ derivable_id).
  apply continuity_plus; apply continuity_mult; auto.
  apply (continuity_minus (fun _ => 1) id); [now apply continuity_const|assumption].
Qed.

Lemma good_earlier lo hi : lo <= hi -> all_positive n (restricted n lo hi b) ->
  exists d, 0 < d /\ forall y, lo - d < y < lo -> good y hi.
Proof.
  intros Wide Positive.
  enough (H : forall m, (m <= S n)%nat -> exists d, 0 < d /\
            forall y i, lo - d < y < lo -> (i < m)%nat -> 0 < restricted n y hi b i).
  { destruct (H _ (le_n _)) as (d & D & Near). exists d. split; [exact D|].
    intros y Y. split; [lra|]. intros i I. apply Near; [exact Y|lia]. }
  induction m as [|m IH]; intros M; [exists 1; split; [lra|lia]|].
  destruct (IH ltac:(lia)) as (d & D & Near). specialize (Positive m ltac:(lia)).
  destruct (steps_continuous (n - m) (steps m hi b) O lo _ Positive) as (e & E & Close).
  exists (Rmin d e). split; [now apply Rmin_pos|]. intros y i Y I.
  pose proof (Rmin_l d e). pose proof (Rmin_r d e).
  destruct (Nat.eq_dec i m) as [->|]; [|apply Near; [lra|lia]].
  assert (Rabs (restricted n y hi b m - restricted n lo hi b m) < restricted n lo hi b m).
  { apply Close. repeat split; [lra|]. change (Rabs (y - lo) < e). split_Rabs; lra. }
  split_Rabs; lra.
Qed.

(** The chain has ended if the rest has positive coefficients. That rest may be the point 1. *)
Theorem greedy_count_is_attained count g : greedy count g ->
  all_positive n (restricted n (g count) 1 b) -> exists s, splits (S count) s.
Proof.
  intros [First Steps] Rest.
  enough (H : forall j i, (i + j = count)%nat -> exists s, s O = g i /\ s (S j) = 1 /\
            (s O < s 1%nat \/ s O = 1 /\ s 1%nat = 1) /\
            all_positive n (restricted n (s O) (s 1%nat) b) /\
            forall k, (k < j)%nat -> good (s (S k)) (s (S (S k)))).
  { destruct (H count O eq_refl) as (s & Start & Last & Wide & Positive & Good).
    exists s. do 2 (split; [lra|]). intros [|k] K; [split; [lra|exact Positive]|apply Good; lia]. }
  induction j as [|j IH]; intros i I.
  - replace i with count by lia. exists (fun k => match k with O => g count | _ => 1 end).
    assert (g count <= 1) by (destruct count as [|c]; [lra|apply (Steps c); lia]).
    repeat split; auto; try lia. lra.
  - destruct (IH (S i) ltac:(lia)) as (s & Start & Last & Wide & Positive & Good).
    destruct (Steps i ltac:(lia)) as (Step & _ & Reach).
    destruct (good_earlier (s O) (s 1%nat) ltac:(lra) Positive) as (d & D & Near).
    assert (exists y, g i < y < s O /\ s O - d < y) as (y & Y).
    { destruct (Rle_lt_dec (g i) (s O - d)); [exists (s O - d / 2)|exists ((g i + s O) / 2)]; lra. }
    exists (fun k => match k with O => g i | S O => y | S k => s k end).
    do 2 (split; [easy|]). split; [lra|]. split; [apply Reach; lra|].
    intros [|k] K; [apply Near; lra|apply Good; lia].
Qed.

End Greedy.

(** The weights 1, -1/2, 1: the reach of 0 is 2/3, and two pieces are the fewest. *)
Definition dipping (i : nat) := match i with 1%nat => - / 2 | _ => 1 end.

Example dipping_chain : greedy 2 dipping 1 (fun i => 2 / 3 * INR i).
Proof.
  split; [simpl; lra|]. intros [|i] I; [|lia]. split; [simpl; lra|]. split.
  - intros [_ H]. specialize (H 1%nat ltac:(lia)).
    cbv [restricted steps step] in H. simpl in H. lra.
  - simpl. intros hi Hi. split; [lra|].
    intros [|[|[|i]]] K; try lia; cbv [restricted steps step]; simpl; nra.
Qed.

Example dipping_needs_two pieces s := greedy_is_fewest _ _ _ _ pieces s dipping_chain.

Example dipping_takes_two : exists s, splits 2 dipping 2 s.
Proof.
  apply (greedy_count_is_attained _ _ _ _ dipping_chain).
  intros [|[|[|i]]] K; try lia; cbv [restricted steps step]; simpl; lra.
Qed.

Example dipping_certificate pieces s : splits 2 dipping pieces s -> (1 < pieces)%nat.
Proof.
  apply (certificate_needs_pieces _ _ 1 (fun _ => 0) (fun _ => 2 / 3)). intros [|i] I; [|lia].
  destruct (proj2 dipping_chain O I) as (_ & Bad & _). simpl in Bad.
  rewrite Rmult_0_r, Rmult_1_r in Bad. repeat split; auto; lra.
Qed.
