(** Short of underflow and overflow, [rational_derivative] gives on IEEE 754 numbers what it gives
    on rounded reals, with u = 2^-prec. So [rational_derivative_error] holds for them. *)

From Flocq Require Import Core BinarySingleNaN.
From Knotary Require Import TensorIeee QuotientModel RationalDerivative.

Section Transfer.
Context {T U V : Type} (related : U -> V -> Prop) (A : extended U) (B : extended V).
Hypothesis Hops : preserves_all related A B.

Let Basic := basic_related _ _ _ Hops.

Lemma quotient_rule_related p a a' w w' n : all_related related a a' -> all_related related w w' ->
  all_related related (quotient_rule A (whole A) p a w n) (quotient_rule B (whole B) p a' w' n).
Proof.
  intros Ha Hw. induction n as [|n IH]; intros k; cbn [quotient_rule]; [now apply Basic|].
  destruct (k <=? n)%nat; [apply IH|]. apply Basic; [|apply Hw].
  induction (Nat.min (S n) p) as [|j Terms]; [apply Ha|]. cbn [remainder].
  apply Basic; [exact Terms|]. apply Basic; [|apply IH]. apply Basic; [apply Hops|apply Hw].
Qed.

Definition run_rational {W} (C : extended W) (read : T -> W) s p t x w c n :=
  let all (f : nat -> T) i := read (f i) in
  rational_derivative C s p (all t) (read x) (all w) (all c) n.

Lemma run_rational_related read read' s p t x w c n : (forall y, related (read y) (read' y)) ->
  related (run_rational A read s p t x w c n) (run_rational B read' s p t x w c n).
Proof.
  intros Read. apply quotient_rule_related; intros j; rewrite !row_min;
    apply (tensor_related related A B Hops read read' Read s [Axis p (Nat.min j n) t x]); intros i.
  - apply Basic; apply Read.
  - apply Read.
Qed.

End Transfer.

Section Format.
Variables prec emax : Z.
Context (Hprec : Prec_gt_0 prec) (Hmax : Prec_lt_emax prec emax).

Definition rational_in_range s p t x w c n : bool :=
  if run_rational (watched_extended prec emax _ _) (watch prec emax) s p t x w c n
  then true else false.

Theorem ieee_rational_derivative s p t x w c n : rational_in_range s p t x w c n = true ->
  let y := rational_derivative (ieee_extended prec emax _ _) s p t x w c n in
  is_finite y = true /\
  B2R y = run_rational (extended_by (rnd (to_nearest prec Hprec))) B2R s p t x w c n.
Proof.
  unfold rational_in_range. destruct (run_rational _ (watch _ _)) as [z|] eqn:E; [intros _|easy].
  cbv zeta. replace (rational_derivative _ s p t x w c n) with z.
  - exact (run_rational_related _ _ _ (extended_denotes _ _ _ _) _ _ s p t x w c n
             (watch_denotes _ _) z E).
  - exact (run_rational_related _ _ _ (extended_agrees _ _ _ _) _ (fun y => y) s p t x w c n
             (watch_agrees _ _) z E).
Qed.

End Format.

(** In binary64, on the knots 1 .. 6, with the weights 2, 3, 4 and the points 1, 4, 9. *)
Example second_derivative_in_range :
  let number := whole (ieee_extended 53 1024 eq_refl eq_refl) in
  rational_in_range 53 1024 eq_refl eq_refl Boor 2 (fun i => number (S i)) (number 3%nat)
    (fun i => number (2 + i)%nat) (fun i => number (S i * S i)%nat) 2 = true.
Proof. vm_compute. reflexivity. Qed.
