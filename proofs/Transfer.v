(** A relation that every operation preserves is preserved by every scheme. This carries the
    theorems from rounded reals to IEEE numbers and to primitive floats. *)

From Coq Require Import Arith.
From Knotary Require Export Model.

(** Every operation takes related operands to related results. *)
Record preserves {T U} (related : T -> U -> Prop) (A : arithmetic T) (B : arithmetic U) := {
  zero_related : related (zero A) (zero B);
  one_related : related (one A) (one B);
  add_related : forall a b c d, related a b -> related c d -> related (add A a c) (add B b d);
  sub_related : forall a b c d, related a b -> related c d -> related (sub A a c) (sub B b d);
  mul_related : forall a b c d, related a b -> related c d -> related (mul A a c) (mul B b d);
  div_related : forall a b c d, related a b -> related c d -> related (div A a c) (div B b d)
}.

Section Transfer.
Context {T U} (related : T -> U -> Prop) (A : arithmetic T) (B : arithmetic U).
Hypothesis Hops : preserves related A B.

Definition all_related (f : nat -> T) (g : nat -> U) := forall i, related (f i) (g i).

Variables (p : nat) (t : nat -> T) (x : T) (t' : nat -> U) (x' : U).
Hypothesis Ht : all_related t t'.
Hypothesis Hx : related x x'.

(** Takes two copies of one expression apart, down to facts in the context. *)
Ltac operation_by_operation :=
  unfold all_related in *; intros; rewrite ?row_min; cbv zeta;
  unfold join, one_minus_rising, rising, falling, left, right, width;
  repeat first [ solve [auto] | apply Hops | destruct (_ <? _) ].

Lemma total_related first n f g :
  all_related f g -> related (total A first n f) (total B first n g).
Proof. induction n; cbn [total]; operation_by_operation. Qed.

Lemma dot_related c c' b b' : all_related c c' -> all_related b b' ->
  related (dot A p c b) (dot B p c' b').
Proof. intros. apply total_related. operation_by_operation. Qed.

Lemma cox_de_boor_related : all_related (cox_de_boor A p t x) (cox_de_boor B p t' x').
Proof.
  unfold cox_de_boor. generalize p at 2 4 as j.
  induction j; cbn [basis_triangle]; operation_by_operation.
Qed.

Lemma cox_de_boor_rho_related : all_related (cox_de_boor_rho A p t x) (cox_de_boor_rho B p t' x').
Proof.
  unfold cox_de_boor_rho. generalize p at 2 4 as j.
  induction j; cbn [basis_triangle]; operation_by_operation.
Qed.

Lemma de_boor_related c c' : all_related c c' -> related (de_boor A p t x c) (de_boor B p t' x' c').
Proof.
  intros H. unfold de_boor. generalize p at 3 6. generalize p at 2 4 as j.
  induction j; cbn [point_triangle]; operation_by_operation.
Qed.

Lemma de_boor_tau_related c c' : all_related c c' ->
  related (de_boor_tau A p t x c) (de_boor_tau B p t' x' c').
Proof.
  intros H. unfold de_boor_tau. generalize p at 3 6. generalize p at 2 4 as j.
  induction j; cbn [point_triangle]; operation_by_operation.
Qed.

Variables (w : nat -> T) (w' : nat -> U).
Hypothesis Hw : all_related w w'.

Lemma quotient_related f g c c' : (forall d d', all_related d d' -> related (f d) (g d')) ->
  all_related c c' -> related (quotient A f w c) (quotient B g w' c').
Proof. intros F H. apply Hops; apply F; operation_by_operation. Qed.

Lemma quotient_basis_related b b' : all_related b b' ->
  all_related (quotient_basis A p b w) (quotient_basis B p b' w').
Proof. intros H i. apply Hops; [operation_by_operation|now apply dot_related]. Qed.

Lemma weights_related h :
  all_related (weight_triangle A p t x w h) (weight_triangle B p t' x' w' h).
Proof. induction h; cbn [weight_triangle]; operation_by_operation. Qed.

Lemma casciola_4_related : all_related (casciola_4 A p t x w) (casciola_4 B p t' x' w').
Proof.
  pose proof weights_related. unfold casciola_4. generalize p at 2 4 as j.
  induction j; cbn [casciola_4_triangle]; operation_by_operation.
Qed.

Lemma casciola_5_related c c' : all_related c c' ->
  related (casciola_5 A p t x w c) (casciola_5 B p t' x' w' c').
Proof.
  intros H. pose proof weights_related. unfold casciola_5.
  generalize p at 3 6. generalize p at 2 4 as j.
  induction j; cbn [casciola_5_triangle]; operation_by_operation.
Qed.

Lemma casciola_6_related : all_related (casciola_6 A p t x w) (casciola_6 B p t' x' w').
Proof.
  unfold casciola_6. generalize p at 2 4 as j.
  induction j; cbn [casciola_6_triangle]; intros i; [apply Hops|]. rewrite !row_min.
  apply Hops; [|apply total_related]; unfold casciola_6_terms; operation_by_operation.
Qed.

End Transfer.

Theorem evaluate_related {T U} (related : T -> U -> Prop) A B s rational wanted
    p t x w c t' x' w' c' :
  preserves related A B -> all_related related t t' -> related x x' ->
  all_related related w w' -> all_related related c c' ->
  related (evaluate A p t x s rational wanted w c) (evaluate B p t' x' s rational wanted w' c').
Proof.
  intros Hops Ht Hx Hw Hc.
  assert (all_related related (fun _ => one A) (fun _ => one B)) by (intros i; apply Hops).
  assert (forall i, all_related related (unit_vector A i) (unit_vector B i))
    by (intros i k; unfold unit_vector; destruct (k =? i); apply Hops).
  destruct s, rational, wanted; cbv beta iota zeta delta [evaluate];
    repeat first [ solve [auto] | apply quotient_related | apply quotient_basis_related
                 | apply dot_related | apply de_boor_related | apply de_boor_tau_related
                 | apply cox_de_boor_related | apply cox_de_boor_rho_related
                 | apply casciola_4_related | apply casciola_5_related | apply casciola_6_related
                 | intros ? ? ? ].
Qed.
