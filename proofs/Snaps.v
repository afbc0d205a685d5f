(** src/evaluate/grain.c: a ball that is narrower than the grain of a polynomial's values settles
    whether the value is exactly 0, a double or a tie. *)

From Coq Require Export List.
From Flocq Require Import BinarySingleNaN.
From Knotary Require Export SizedOverflow BallSum.

Local Notation D := doubles.

(** ** The model *)

(** One variable: the polynomial's degree in x - centre, and x as a pair. *)
Record variable := Variable_ { top : nat; centre : double; x_high : double; x_low : double }.

Fixpoint zeros (m : positive) : Z := match m with xO n => Z.succ (zeros n) | _ => 0 end.

(** C counts one more for a subnormal number, which is refused either way. *)
Definition fraction_bits (y : double) : Z :=
  match y with B754_finite _ m e _ => Z.max 0 (- e - zeros m) | _ => 0 end.

Definition bits_of (v : variable) :=
  Z.max (if equal D (x_low v) (ZERO D) then fraction_bits (x_high v) else 1024)
        (fraction_bits (centre v)).

Fixpoint bits_in (vs : list variable) : Z :=
  match vs with nil => 0 | v :: rest => Z.of_nat (top v) * bits_of v + bits_in rest end.

Definition excludes_zero (a : triple double) :=
  finite D (high a) && finite D (low a) && finite D (bound a)
  && Bltb (fmul D (constant D 2 0) (bound a)) (fabs D (high a)).

Definition candidate_of (a : triple double) (bits : Z) :=
  if excludes_zero a then
    let beside := fadd D (high a) (fmul D (constant D 5 (-2)) (low a)) in
    let half := fdiv D (fsub D beside (high a)) (constant D 2 0) in
    (two_sum D (high a) half (ZERO D),
     Z.max bits (Z.max (fraction_bits (high a)) (fraction_bits half)))
  else (point D (ZERO D), bits).

Definition snaps (a : triple double) (odd : double) (twos : nat) (vs : list variable) :=
  let (candidate, bits) := candidate_of a (Z.of_nat twos + bits_in vs) in
  let gap := twofold_add a (twofold_neg D candidate) in
  let reach := fmul D (fadd D (fabs D (high gap)) (bound gap)) odd in
  if (bits <=? 900)%Z && finite D reach && at_most D reach (constant D 1 (- bits - 1))
  then Some candidate else None.

(** ** Multiples of a power of two *)

Definition grained (n : Z) (y : R) := exists k, y = IZR k * bpow radix2 (- n).

Lemma grained_le n m y : grained n y -> (n <= m)%Z -> grained m y.
Proof.
  intros [k ->] L. exists (k * radix2 ^ (m - n))%Z.
  rewrite mult_IZR, IZR_Zpower, Rmult_assoc, <- bpow_plus by lia. do 2 f_equal. lia.
Qed.

Lemma grained_0 n : grained n 0.
Proof. exists 0%Z. ring. Qed.

Lemma grained_integer k : grained 0 (IZR k).
Proof. exists k. simpl. ring. Qed.

Lemma grained_add n x y : grained n x -> grained n y -> grained n (x + y).
Proof. intros [k ->] [l ->]. exists (k + l)%Z. rewrite plus_IZR. ring. Qed.

Lemma grained_sub n x y : grained n x -> grained n y -> grained n (x - y).
Proof. intros [k ->] [l ->]. exists (k - l)%Z. rewrite minus_IZR. ring. Qed.

Lemma grained_mul n m x y : grained n x -> grained m y -> grained (n + m) (x * y).
Proof.
  intros [k ->] [l ->]. exists (k * l)%Z. rewrite mult_IZR, Z.opp_add_distr, bpow_plus. ring.
Qed.

Lemma grained_pow n x k : grained n x -> grained (Z.of_nat k * n) (x ^ k).
Proof.
  intros X. induction k as [|k IH]; [apply (grained_integer 1)|].
  eapply grained_le; [exact (grained_mul _ _ _ _ X IH)|lia].
Qed.

Lemma grained_small n y : grained n y -> Rabs y < bpow radix2 (- n) -> y = 0.
Proof.
  intros [k ->]. pose proof (bpow_gt_0 radix2 (- n)).
  rewrite Rabs_mult, <- abs_IZR, Rabs_pos_eq by lra. intros Small.
  assert (K : IZR (Z.abs k) < 1) by nra. apply lt_IZR in K. replace k with 0%Z by lia. ring.
Qed.

Lemma fraction_bits_nonnegative y : (0 <= fraction_bits y)%Z.
Proof. destruct y; cbn [fraction_bits]; lia. Qed.

Lemma fraction_bits_grain y : grained (fraction_bits y) (value y).
Proof.
  destruct y as [| | |s m e ?]; try apply grained_0. apply grained_le with (- e - zeros m)%Z;
    [|apply Z.le_max_r]. unfold value, B2R. clear.
  assert (P : grained (- e - zeros m) (F2R (Float radix2 (Zpos m) e))).
  { revert e. induction m as [m _|m IH|]; intros e; cbn [zeros].
    1,3: eexists; unfold F2R; cbn [Fnum Fexp]; do 2 f_equal; lia.
    replace (F2R _) with (F2R (Float radix2 (Zpos m) (e + 1)));
      [eapply grained_le; [apply IH|lia]|].
    unfold F2R. cbn [Fnum Fexp]. rewrite (Pos2Z.inj_xO m), mult_IZR, bpow_plus_1. simpl. ring. }
  rewrite F2R_cond_Zopp. destruct s; [|exact P]. cbn [cond_Ropp]. rewrite <- Rminus_0_l.
  now apply grained_sub; [apply grained_0|].
Qed.

(** The value of a polynomial with integer coefficients, at a point that is the high part of
    each variable whose low part is 0. *)
Fixpoint integer_polynomial (vs : list variable) (y : R) : Prop :=
  match vs with
  | nil => exists k, y = IZR k
  | v :: rest => exists x c, (equal D (x_low v) (ZERO D) = true -> x = value (x_high v)) /\
      (forall i, (i <= top v)%nat -> integer_polynomial rest (c i)) /\
      y = sum_f_R0 (fun i => (x - value (centre v)) ^ i * c i) (top v)
  end.

Lemma bits_of_nonnegative v : (0 <= bits_of v)%Z.
Proof. unfold bits_of. pose proof (fraction_bits_nonnegative (centre v)). lia. Qed.

Lemma bits_in_nonnegative vs : (0 <= bits_in vs)%Z.
Proof. induction vs as [|v]; cbn [bits_in]; [|pose proof (bits_of_nonnegative v)]; lia. Qed.

Lemma polynomial_grain vs : (bits_in vs < 1024)%Z -> forall y,
  integer_polynomial vs y -> grained (bits_in vs) y.
Proof.
  induction vs as [|v vs IH]; cbn [bits_in integer_polynomial]; intros Few y.
  { intros [k ->]. apply grained_integer. }
  intros (x & c & X & C & ->). pose proof (bits_of_nonnegative v).
  pose proof (bits_in_nonnegative vs).
  assert (Term : forall i, (i <= top v)%nat ->
    grained (Z.of_nat (top v) * bits_of v + bits_in vs) ((x - value (centre v)) ^ i * c i)).
  { intros i I. apply grained_mul; [|apply IH, C, I; lia].
    apply grained_le with (Z.of_nat i * bits_of v)%Z; [|nia].
    destruct i; [apply (grained_integer 1)|]. assert (Short : (bits_of v < 1024)%Z) by nia.
    apply grained_pow. unfold bits_of in Short |- *.
    destruct (equal D _ _); [rewrite X by easy|lia].
    apply grained_sub; (eapply grained_le; [apply fraction_bits_grain|lia]). }
  revert Term. generalize (Z.of_nat (top v) * bits_of v + bits_in vs)%Z as n. clear. intros n.
  induction (top v); intros Term; cbn [sum_f_R0]; auto using grained_add.
Qed.

Lemma candidate_grain a bits : let (candidate, more) := candidate_of a bits in
  (bits <= more)%Z /\ bound candidate = ZERO D /\ exists t, holds candidate t /\ grained more t.
Proof.
  unfold candidate_of. destruct excludes_zero; (split; [lia|split; [reflexivity|]]).
  - set (half := fdiv _ _ _). exists (value (high a) + value half). split.
    + eexists. split; [apply two_sum_tracks; apply tracks_value|].
      apply two_sum_encloses; auto with double. change (value (ZERO D)) with 0. lra.
    + apply grained_add; (eapply grained_le; [apply fraction_bits_grain|lia]).
  - exists 0. split; [apply (point_holds (ZERO D))|apply grained_0].
Qed.

(** If y is the value of a polynomial whose common denominator is [odd] 2^[twos], the ball that
    replaces a ball of y has no radius, and still holds y. *)
Theorem snaps_exact a odd twos vs y exact : holds a y ->
  (finite D odd = true -> exists d, (1 <= d)%Z /\ value odd = IZR d /\
                          integer_polynomial vs (y * IZR d * bpow radix2 (Z.of_nat twos))) ->
  snaps a odd twos vs = Some exact -> bound exact = ZERO D /\ holds exact y.
Proof.
  intros A Polynomial. unfold snaps.
  pose proof (candidate_grain a (Z.of_nat twos + bits_in vs)) as C.
  destruct candidate_of as [candidate bits], C as (More & Radius & t & T & Grain).
  destruct (twofold_add_holds _ _ _ _ A (twofold_neg_holds _ _ T)) as (gap' & (Th & _ & Tr) & Gap).
  set (gap := twofold_add _ _) in *. clearbody gap. destruct (_ && _) eqn:Test; [|discriminate].
  intros [= <-]. split; [exact Radius|]. replace y with t; [exact T|].
  apply andb_prop in Test as [[Few%Z.leb_le F]%andb_prop Test]. pose proof (bits_in_nonnegative vs).
  destruct (Polynomial (proj2 (finite_mul _ _ F))) as (d & One%IZR_le & Odd & P).
  apply polynomial_grain in P; [|lia].
  assert (Multiple : grained bits ((y - t) * IZR d)).
  { rewrite Rmult_minus_distr_r. apply grained_sub.
    - replace (y * IZR d) with
          (y * IZR d * bpow radix2 (Z.of_nat twos) * (1 * bpow radix2 (- Z.of_nat twos)))
        by (rewrite bpow_opp; field; apply Rgt_not_eq, bpow_gt_0).
      eapply grained_le; [apply grained_mul; [exact P|now exists 1%Z]|lia].
    - eapply grained_le; [exact (grained_mul _ _ _ _ Grain (grained_integer d))|lia]. }
  apply grained_small in Multiple; [nra|].
  destruct (below_power (- bits - 1) 0) as [[Fp _] Vp]; [lia..|]. unfold power in Fp, Vp.
  rewrite (tracks_at_most _ _ _ _ F Fp (tracks_mul _ _ _ _
             (tracks_add _ _ _ _ (tracks_abs _ _ Th) Tr) (tracks_value _)) (tracks_value _)), Vp,
               Odd in Test.
  revert Test. on_reals. case Rle_bool_spec; [intros Test _|discriminate].
  replace (- bits)%Z with (- bits - 1 + 1)%Z by lia. rewrite bpow_plus_1.
  pose proof (bpow_le radix2 (-1000) (- bits - 1) ltac:(lia)) as Large.
  rewrite (bpow_eta (-1000)) in Large. set (half := bpow radix2 (- bits - 1)) in *.
  simpl in Large |- *.
  pose proof (encloses_bound _ _ Gap). destruct Gap as (? & _ & ? & Low & Error).
  pose proof (Rabs_pos (high gap')). pose proof eta_pos.
  destruct (sum_at_least (Rabs (high gap')) (bound gap')) as [? Sum]; [auto with double..|lra|].
  set (reach := RN (_ + _)) in *. pose proof (RN_at_least (reach * IZR d) ltac:(nra)).
  assert (Rabs (y - t) <= 1.1 * reach) by (clear - Low Error Sum; clearbody reach; split_Rabs; lra).
  rewrite Rabs_mult, (Rabs_pos_eq (IZR d)) by lra. nra.
Qed.
