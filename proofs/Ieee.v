(** IEEE 754 arithmetic of any binary format, and what "no underflow or overflow" means.

    The [watched] arithmetic is IEEE arithmetic that gives [None] as soon as an operation
    overflows, divides by zero or underflows. The hypothesis is that it gives [Some] value, and
    can be decided by running it. *)

From Coq Require Import ZArith Bool.
From Flocq Require Import Core Operations Plus_error BinarySingleNaN.
From Knotary Require Export Rounding Transfer.

Section Format.
Variables prec emax : Z.
Context (Hprec : Prec_gt_0 prec) (Hmax : Prec_lt_emax prec emax).

Notation float := (binary_float prec emax).
Notation emin := (SpecFloat.emin prec emax).
Notation gradual := (round radix2 (FLT_exp emin prec) ZnearestE).
Notation unbounded := (round radix2 (FLX_exp prec) ZnearestE).

Definition ieee : arithmetic float := {|
  zero := B754_zero false;
  one := Bone;
  add := Bplus mode_NE;
  sub := Bminus mode_NE;
  mul := Bmult mode_NE;
  div := Bdiv mode_NE
|}.

Definition is_zero (y : float) := match y with B754_zero _ => true | _ => false end.

(** Is |y| larger than the least normal number? *)
Definition above_underflow (y : float) :=
  match y with
  | B754_finite _ m e _ =>
      (0 <? Fnum (Fminus (Float radix2 (Zpos m) e) (Float radix2 1 (emin + prec - 1))))%Z
  | _ => false
  end.

Definition watch (y : float) := if is_finite y then Some y else None.

Definition watching (op : float -> float -> float) (safe : float -> float -> bool) a b :=
  match a, b with
  | Some a, Some b => if safe a b then watch (op a b) else None
  | _, _ => None
  end.

(** A sum or difference that is subnormal is exact, and so is a product with zero: neither
    counts as underflow. With [may_underflow], only overflow and division by zero count. *)
Definition watched (may_underflow : bool) : arithmetic (option float) := {|
  zero := Some (B754_zero false);
  one := Some Bone;
  add := watching (add ieee) (fun _ _ => true);
  sub := watching (sub ieee) (fun _ _ => true);
  mul := watching (mul ieee) (fun a b =>
    may_underflow || (is_zero a || is_zero b || above_underflow (mul ieee a b)));
  div := watching (div ieee) (fun a b =>
    negb (is_zero b) && (may_underflow || (is_zero a || above_underflow (div ieee a b))))
|}.

Lemma watch_some y z : watch y = Some z -> z = y /\ is_finite y = true.
Proof. unfold watch. destruct is_finite; intros [=]; auto. Qed.

Lemma watching_some op safe a b y : watching op safe a b = Some y -> exists a' b',
  a = Some a' /\ b = Some b' /\ safe a' b' = true /\ y = op a' b' /\ is_finite (op a' b') = true.
Proof.
  destruct a as [a|], b as [b|]; try discriminate. simpl.
  destruct (safe a b) eqn:E; [|discriminate].
  intros H%watch_some. now exists a, b.
Qed.

Lemma finite_not_overflow (y : float) s :
  is_finite y = true -> B2SF y <> binary_overflow prec emax mode_NE s.
Proof. now destruct y. Qed.

Lemma add_correct a b : is_finite a = true -> is_finite b = true ->
  is_finite (add ieee a b) = true -> B2R (add ieee a b) = gradual (B2R a + B2R b).
Proof.
  intros Fa Fb F. pose proof (Bplus_correct prec emax _ _ mode_NE a b Fa Fb) as H.
  destruct Rlt_bool; [apply H|]. destruct H as [H _]. now apply finite_not_overflow in H.
Qed.

Lemma sub_correct a b : is_finite a = true -> is_finite b = true ->
  is_finite (sub ieee a b) = true -> B2R (sub ieee a b) = gradual (B2R a - B2R b).
Proof.
  intros Fa Fb F. pose proof (Bminus_correct prec emax _ _ mode_NE a b Fa Fb) as H.
  destruct Rlt_bool; [apply H|]. destruct H as [H _]. now apply finite_not_overflow in H.
Qed.

Lemma mul_correct a b :
  is_finite (mul ieee a b) = true -> B2R (mul ieee a b) = gradual (B2R a * B2R b).
Proof.
  intros F. pose proof (Bmult_correct prec emax _ _ mode_NE a b) as H.
  destruct Rlt_bool; [apply H|]. now apply finite_not_overflow in H.
Qed.

Lemma div_correct a b : is_finite b = true -> is_zero b = false ->
  is_finite (div ieee a b) = true -> B2R (div ieee a b) = gradual (B2R a / B2R b).
Proof.
  intros Fb Zb F. assert (NZ : B2R b <> 0).
  { destruct b as [| | |s m e ?]; try discriminate. apply F2R_neq_0. now destruct s. }
  pose proof (Bdiv_correct prec emax _ _ mode_NE a b NZ) as H.
  destruct Rlt_bool; [apply H|]. now apply finite_not_overflow in H.
Qed.

Lemma is_zero_correct y : is_zero y = true -> B2R y = 0.
Proof. now destruct y. Qed.

Lemma sum_unbounded a b :
  generic_format radix2 (FLT_exp emin prec) a -> generic_format radix2 (FLT_exp emin prec) b ->
  gradual (a + b) = unbounded (a + b).
Proof.
  intros Fa Fb. destruct (Rle_lt_dec (bpow radix2 (emin + prec - 1)) (Rabs (a + b))).
  - now apply round_FLT_FLX.
  - assert (F : generic_format radix2 (FLT_exp emin prec) (a + b)).
    { apply FLT_format_plus_small; auto.
      pose proof (bpow_le radix2 (emin + prec - 1) (prec + emin) ltac:(lia)). lra. }
    rewrite !round_generic; auto with typeclass_instances. eapply generic_format_FLX_FLT, F.
Qed.

Lemma normal_unbounded y z : B2R y = gradual z -> z = 0 \/ above_underflow y = true ->
  gradual z = unbounded z.
Proof.
  intros E [->|H]; [now rewrite !round_0 by auto with typeclass_instances|].
  apply round_FLT_FLX, Rnot_lt_le. intros Small.
  assert (L : Rabs (B2R y) <= bpow radix2 (emin + prec - 1)).
  { rewrite E. apply abs_round_le_generic; auto with typeclass_instances; [|lra].
    apply generic_format_FLT_bpow; [assumption|]. unfold Prec_gt_0 in Hprec. lia. }
  destruct y as [| | |s m e ?]; try discriminate. apply Z.ltb_lt, (F2R_gt_0 radix2) in H.
  rewrite F2R_minus, F2R_bpow in H. unfold B2R in L. rewrite <- F2R_Zabs, abs_cond_Zopp in L.
  simpl Z.abs in L. lra.
Qed.

(** If the watched value exists, it is the IEEE value [y], and is the real number [z]. *)
Definition agrees (watched : option float) (y : float) := forall w, watched = Some w -> w = y.
Definition denotes (watched : option float) (z : R) :=
  forall w, watched = Some w -> is_finite w = true /\ B2R w = z.

Lemma watch_agrees y : agrees (watch y) y.
Proof. now intros w H%watch_some. Qed.

Lemma watch_denotes y : denotes (watch y) (B2R y).
Proof. now intros w [-> H]%watch_some. Qed.

Lemma watched_agrees may_underflow : preserves agrees (watched may_underflow) ieee.
Proof.
  split; [now intros w [=]|now intros w [=]|..];
    intros a b c d H K w (a' & c' & Ea & Ec & _ & -> & _)%watching_some;
    now rewrite (H _ Ea), (K _ Ec).
Qed.

Ltac operands :=
  intros a' b c' d H K w (a & c & Ea & Ec & Safe & -> & F)%watching_some;
  destruct (H _ Ea) as [Fa <-], (K _ Ec) as [Fc <-]; split; [exact F|].

Lemma one_denotes : denotes (Some Bone) 1.
Proof. intros w [= <-]. split; [apply is_finite_Bone|apply Bone_correct]. Qed.

(** Short of overflow, IEEE arithmetic is Flocq's rounding with gradual underflow. *)
Lemma watched_gradual : preserves denotes (watched true) (rounded_by gradual).
Proof.
  split; [now intros w [= <-]|exact one_denotes|..]; operands.
  - now apply add_correct.
  - now apply sub_correct.
  - now apply mul_correct.
  - apply andb_prop in Safe as [Z%negb_true_iff _]. now apply div_correct.
Qed.

Definition to_nearest := nearest radix2 prec (fun n => negb (Z.even n)) Hprec.

Lemma to_nearest_u : u to_nearest = bpow radix2 (- prec).
Proof. simpl. unfold Relative.u_ro. rewrite bpow_plus_1. simpl. field. Qed.

(** Short of overflow and underflow, it is Flocq's rounding with an unbounded exponent. *)
Lemma watched_unbounded : preserves denotes (watched false) (rounded to_nearest).
Proof.
  split; [now intros w [= <-]|exact one_denotes|..]; operands.
  - rewrite add_correct by assumption. apply sum_unbounded; apply generic_format_B2R.
  - rewrite sub_correct by assumption.
    apply sum_unbounded; [|apply generic_format_opp]; apply generic_format_B2R.
  - apply mul_correct in F. rewrite F. apply (normal_unbounded _ _ F).
    apply orb_prop in Safe as [[=]|[[Z|Z]%orb_prop|]%orb_prop]; auto;
      left; rewrite (is_zero_correct _ Z); ring.
  - apply andb_prop in Safe as [NZ%negb_true_iff Safe]. apply div_correct in F; auto.
    rewrite F. apply (normal_unbounded _ _ F).
    apply orb_prop in Safe as [[=]|[Z|]%orb_prop]; auto.
    left. rewrite (is_zero_correct _ Z). apply Rmult_0_l.
Qed.

End Format.
