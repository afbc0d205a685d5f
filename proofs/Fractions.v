(** Decides an inequality between closed expressions in floats, by exact rational arithmetic. *)

From Coq Require Import Floats QArith Qreals.
From Flocq Require Import Core BinarySingleNaN.
From Knotary Require Import Binary64.
Local Open Scope R_scope.

Inductive expression :=
  | Integer (n : Z) | Double (y : Coq.Floats.PrimFloat.float)
  | Sum (a b : expression) | Product (a b : expression) | Larger (a b : expression)
  | Opposite (a : expression) | Inverse (a : expression) | Magnitude (a : expression).

Fixpoint meaning e : R :=
  match e with
  | Integer n => IZR n
  | Double y => real y
  | Sum a b => meaning a + meaning b
  | Product a b => meaning a * meaning b
  | Larger a b => Rmax (meaning a) (meaning b)
  | Opposite a => - meaning a
  | Inverse a => / meaning a
  | Magnitude a => Rabs (meaning a)
  end.

Definition larger a b := if Qlt_le_dec a b then b else a.

Fixpoint fraction e : Q :=
  match e with
  | Integer n => inject_Z n
  | Double y => match Prim2SF y with
                | S754_finite s m e => Qred (inject_Z (cond_Zopp s (Zpos m)) * inject_Z 2 ^ e)
                | _ => 0
                end
  | Sum a b => Qred (fraction a + fraction b)
  | Product a b => fraction a * fraction b
  | Larger a b => larger (fraction a) (fraction b)
  | Opposite a => - fraction a
  | Inverse a => / fraction a
  | Magnitude a => let q := fraction a in larger q (- q)
  end%Q.

Lemma larger_correct a b : Q2R (larger a b) = Rmax (Q2R a) (Q2R b).
Proof.
  unfold larger. destruct Qlt_le_dec as [H%Qlt_Rlt|H%Qle_Rle];
    [rewrite Rmax_right|rewrite Rmax_left]; lra.
Qed.

Lemma fraction_correct e : Q2R (fraction e) = meaning e.
Proof.
  assert (Whole : forall n, Q2R (inject_Z n) = IZR n) by (intros; unfold Q2R; simpl; field).
  induction e as [n|y|a A b B|a A b B|a A b B|a A|a A|a A]; cbn [fraction meaning];
    rewrite <- ?A, <- ?B.
  - apply Whole.
  - rewrite real_eq. destruct (Prim2SF y); try apply (Whole 0%Z).
    rewrite (Qeq_eqR _ _ (Qred_correct _)), Q2R_mult, RMicromega.Q2RpowerRZ by now left.
    unfold SF2R, F2R. now rewrite bpow_powerRZ, !Whole.
  - rewrite (Qeq_eqR _ _ (Qred_correct _)). apply Q2R_plus.
  - apply Q2R_mult.
  - apply larger_correct.
  - apply Q2R_opp.
  - destruct (Qeq_dec (fraction a) 0) as [Zero|]; [|now apply Q2R_inv].
    rewrite (Qeq_eqR _ _ Zero), (Qeq_eqR (/ _) 0) by now rewrite Zero.
    now rewrite RMicromega.Q2R_0, Rinv_0.
  - rewrite larger_correct, Q2R_opp. unfold Rmax. destruct Rle_dec; split_Rabs; lra.
Qed.

Lemma fractions_le a b : Qle_bool (fraction a) (fraction b) = true -> meaning a <= meaning b.
Proof. rewrite <- !fraction_correct. intros H%Qle_bool_iff. now apply Qle_Rle. Qed.

Ltac expression_of e :=
  let one node a := let a := expression_of a in uconstr:(node a) in
  let two node a b := let a := expression_of a in let b := expression_of b in uconstr:(node a b) in
  lazymatch e with
  | IZR ?n => uconstr:(Integer n)
  | real ?y => uconstr:(Double y)
  | ?a + ?b => two Sum a b
  | ?a - ?b => two Sum a (- b)
  | ?a * ?b => two Product a b
  | Rmax ?a ?b => two Larger a b
  | - ?a => one Opposite a
  | / ?a => one Inverse a
  | Rabs ?a => one Magnitude a
  end.

Ltac compare_fractions :=
  lazymatch goal with |- ?a <= ?b =>
    let a := expression_of a in let b := expression_of b in
    refine (fractions_le a b _); vm_compute; reflexivity
  end.
