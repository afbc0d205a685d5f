(** Short of underflow and overflow, the models of TensorModel.v and InsertionModel.v give on
    IEEE 754 numbers what they give on rounded reals, with u = 2^-prec. So every theorem of
    Tensor.v and Insertion.v holds for them. *)

From Coq Require Import ZArith Bool.
From Flocq Require Import Core BinarySingleNaN.
From Knotary Require Export Insertion.

(** Everything that those theorems speak of. *)
Inductive task (T : Type) :=
  | Polynomial (s : kernel) (axes : list (axis T)) (c : list nat -> T)
  | Rational (s : kernel) (axes : list (axis T)) (w c : list nat -> T)
  | BasisValue (s : kernel) (a : axis T) (i : nat)
  | NewPoint (p : nat) (t : nat -> T) (added : list (new_knot T)) (c : nat -> T) (i : nat)
  | NewRationalPoint (p : nat) (t : nat -> T) (added : list (new_knot T)) (w c : nat -> T)
    (i : nat).
Arguments Polynomial {T}.
Arguments Rational {T}.
Arguments BasisValue {T}.
Arguments NewPoint {T}.
Arguments NewRationalPoint {T}.

Definition read_axis {T U} (read : T -> U) (a : axis T) :=
  Axis (degree a) (order a) (fun i => read (knots a i)) (read (parameter a)).

Definition read_knot {T U} (read : T -> U) (k : new_knot T) :=
  NewKnot (read (value k)) (after k) (last_blend k).

(** Runs a task in the arithmetic [A], into which [read] takes its numbers. *)
Definition perform {T U} (A : extended U) (read : T -> U) (job : task T) : U :=
  let all {I} (f : I -> T) i := read (f i) in
  match job with
  | Polynomial s axes c => tensor A s (map (read_axis read) axes) (all c)
  | Rational s axes w c => tensor_quotient A s (map (read_axis read) axes) (all w) (all c)
  | BasisValue s a i => kernel_basis A s (read_axis read a) i
  | NewPoint p t added c i => boehm A p (all t) (map (read_knot read) added) (all c) i
  | NewRationalPoint p t added w c i =>
      boehm_quotient A p (all t) (map (read_knot read) added) (all w) (all c) i
  end.

Record preserves_all {T U} (related : T -> U -> Prop) (A : extended T) (B : extended U) := {
  basic_related :> preserves related A B;
  negate_related : forall a b, related a b -> related (negate A a) (negate B b);
  whole_related : forall n, related (whole A n) (whole B n);
  fused_related : forall a b c d e f, related a b -> related c d -> related e f ->
                  related (fused A a c e) (fused B b d f)
}.

Section Transfer.
Context {T U V : Type} (related : U -> V -> Prop) (A : extended U) (B : extended V).
Hypothesis Hops : preserves_all related A B.
Variables (read : T -> U) (read' : T -> V).
Hypothesis Hread : forall y, related (read y) (read' y).

Notation all_related := (all_related related).

Ltac operation :=
  lazymatch goal with
  | |- related (row _ _ _) _ => rewrite !row_min; cbv beta zeta
  | |- related (if ?test then _ else _) _ => destruct test
  | |- related (match ?i with O => _ | S _ => _ end) _ => destruct i
  | |- _ => first [solve [auto] | apply Hops | apply (basic_related _ _ _ Hops)]
  end.

Ltac operation_by_operation :=
  unfold Transfer.all_related in *; intros;
  unfold rising, falling, Model.left, Model.right, width; repeat operation.

Definition bases_related f g := forall (p : nat) t t' x x',
  all_related t t' -> related x x' -> all_related (f p t x) (g p t' x').

Definition curves_related f g := forall (p : nat) t t' x x' c c',
  all_related t t' -> related x x' -> all_related c c' -> related (f p t x c) (g p t' x' c').

Lemma bsplvb_related : bases_related (bsplvb A) (bsplvb B).
Proof.
  intros p t t' x x' Ht Hx. unfold bsplvb. generalize p at 2 4 as j.
  induction j; cbn [bsplvb_triangle]; operation_by_operation.
Qed.

Lemma de_boor_fma_related : curves_related (de_boor_fma A) (de_boor_fma B).
Proof.
  intros p t t' x x' c c' Ht Hx Hc. unfold de_boor_fma. generalize p at 3 6.
  generalize p at 2 4 as j. induction j; cbn [fused_triangle]; operation_by_operation.
Qed.

Lemma basis_derivative_related f g d :
  bases_related f g -> bases_related (basis_derivative A f d) (basis_derivative B g d).
Proof.
  intros H. induction d; [exact H|]. intros [|q] t t' x x' Ht Hx; cbn [basis_derivative];
    [|specialize (IHd q _ _ x x' (fun i => Ht (S i)) Hx)]; operation_by_operation.
Qed.

Lemma point_derivative_related f g d :
  curves_related f g -> curves_related (point_derivative A f d) (point_derivative B g d).
Proof.
  intros H. induction d; [exact H|].
  intros [|q] t t' x x' c c' Ht Hx Hc; [|apply IHd]; cbn [point_derivative]; operation_by_operation.
Qed.

Lemma along_related s a c c' : all_related c c' ->
  related (along A s (read_axis read a) c) (along B s (read_axis read' a) c').
Proof.
  pose proof (basic_related _ _ _ Hops) as Basic. intros H.
  destruct s; cbv beta iota zeta delta [along basis_along read_axis degree order knots parameter];
    destruct a as [p d t x];
    (apply point_derivative_related
     || (destruct (p <? d)%nat; [apply Basic|apply dot_related, basis_derivative_related]));
    auto using bsplvb_related, de_boor_fma_related; try (intros i; apply Hread); red; intros.
  - now apply cox_de_boor_related.
  - now apply cox_de_boor_rho_related.
  - now apply de_boor_related.
  - now apply de_boor_tau_related.
Qed.

Lemma tensor_related s axes c c' : (forall i, related (c i) (c' i)) ->
  related (tensor A s (map (read_axis read) axes) c) (tensor B s (map (read_axis read') axes) c').
Proof.
  revert c c'. induction axes as [|a rest IH]; intros c c' H; [apply H|].
  apply IH. intros others. apply along_related. operation_by_operation.
Qed.

Lemma boehm_related p added : forall t t' c c', all_related t t' -> all_related c c' ->
  all_related (boehm A p t (map (read_knot read) added) c)
              (boehm B p t' (map (read_knot read') added) c').
Proof.
  induction added as [|k rest IH]; intros t t' c c' Ht Hc; [exact Hc|].
  apply IH; unfold with_knot; cbn [read_knot value after last_blend]; operation_by_operation.
Qed.

Lemma same_origin p added t t' :
  origin p t (map (read_knot read) added) = origin p t' (map (read_knot read') added).
Proof.
  unfold origin. generalize (@Some nat). revert t t'.
  induction added as [|k rest IH]; intros; [reflexivity|apply IH].
Qed.

Lemma perform_related job : related (perform A read job) (perform B read' job).
Proof.
  pose proof (basic_related _ _ _ Hops) as Basic.
  destruct job as [| |s a i| |p t added w c i]; cbv beta iota zeta delta [perform].
  - now apply tensor_related.
  - apply Basic; apply tensor_related; operation_by_operation.
  - apply basis_derivative_related; [|intros k; apply Hread|apply Hread].
    destruct s; try apply bsplvb_related; red; intros; now apply cox_de_boor_related.
  - apply boehm_related; operation_by_operation.
  - unfold boehm_quotient. rewrite (same_origin p added _ (fun i => read' (t i))).
    destruct origin; [apply Hread|]. apply Basic; apply boehm_related; operation_by_operation.
Qed.

End Transfer.

Section Format.
Variables prec emax : Z.
Context (Hprec : Prec_gt_0 prec) (Hmax : Prec_lt_emax prec emax).

Notation float := (binary_float prec emax).
Notation is_zero := (is_zero prec emax).
Notation watch := (watch prec emax).
Notation above_underflow := (above_underflow prec emax).

Definition ieee_extended : extended float := {|
  basic := ieee prec emax _ _;
  negate := Bopp;
  whole n := binary_normalize prec emax _ _ mode_NE (Z.of_nat n) 0 false;
  fused := Bfma mode_NE
|}.

Definition watch_normal (exact : bool) y := if exact || above_underflow y then watch y else None.

(** A fused operation underflows unless its product is 0 or its result is normal. *)
Definition watched_extended : extended (option float) := {|
  basic := watched prec emax _ _ false;
  negate := option_map Bopp;
  whole n := watch_normal false (whole ieee_extended n);
  fused a b c :=
    match a, b, c with
    | Some a, Some b, Some c => watch_normal (is_zero a || is_zero b) (fused ieee_extended a b c)
    | _, _, _ => None
    end
|}.

Lemma watch_normal_some exact y z : watch_normal exact y = Some z ->
  z = y /\ is_finite y = true /\ (exact = true \/ above_underflow y = true).
Proof.
  unfold watch_normal. destruct orb eqn:E; [|discriminate].
  intros H%watch_some. apply orb_prop in E. tauto.
Qed.

Lemma extended_agrees : preserves_all (agrees prec emax) watched_extended ieee_extended.
Proof.
  split.
  - apply watched_agrees.
  - intros [a|] b H w [= <-]. now rewrite (H a).
  - now intros n w H%watch_normal_some.
  - intros [a|] b [c|] d [e|] f Ha Hc He w H; try discriminate. apply watch_normal_some in H.
    now rewrite <- (Ha a), <- (Hc c), <- (He e).
Qed.

Lemma extended_denotes :
  preserves_all (denotes prec emax) watched_extended (extended_by (rnd (to_nearest prec Hprec))).
Proof.
  split.
  - apply watched_unbounded.
  - intros [a|] b H w [= <-]. rewrite is_finite_Bopp, B2R_Bopp. now destruct (H a) as [? <-].
  - intros n w (-> & F & [[=]|Normal])%watch_normal_some. split; [exact F|].
    pose proof (binary_normalize_correct prec emax _ _ mode_NE (Z.of_nat n) 0 false) as H.
    cbv zeta in H. destruct Rlt_bool; [|now apply finite_not_overflow in H]. destruct H as [H _].
    replace (F2R _) with (INR n) in H by (rewrite INR_IZR_INZ; symmetry; apply Rmult_1_r).
    etransitivity; [exact H|]. apply (normal_unbounded _ _ _ _ _ H). auto.
  - intros [a|] b [c|] d [e|] f Ha Hc He w W; try discriminate.
    apply watch_normal_some in W as (-> & F & Safe). split; [exact F|].
    destruct (Ha a eq_refl) as [Fa <-], (Hc c eq_refl) as [Fc <-], (He e eq_refl) as [Fe <-].
    pose proof (Bfma_correct prec emax _ _ mode_NE a c e Fa Fc Fe) as H.
    cbv zeta in H. destruct Rlt_bool; [|now apply finite_not_overflow in H]. destruct H as [H _].
    etransitivity; [exact H|].
    destruct Safe as [Z%orb_prop|]; [|apply (normal_unbounded _ _ _ _ _ H); auto].
    apply sum_unbounded; [assumption| |apply generic_format_B2R].
    destruct Z as [->%is_zero_correct| ->%is_zero_correct];
      rewrite ?Rmult_0_l, ?Rmult_0_r; apply generic_format_0.
Qed.

Definition stays_in_range (job : task float) : bool :=
  if perform watched_extended watch job then true else false.

Theorem ieee_performs job : stays_in_range job = true ->
  let y := perform ieee_extended (fun y => y) job in
  is_finite y = true /\ B2R y = perform (extended_by (rnd (to_nearest prec Hprec))) B2R job.
Proof.
  unfold stays_in_range. destruct (perform watched_extended _ _) as [z|] eqn:E; [intros _|easy].
  rewrite <- (perform_related _ _ _ extended_agrees watch _ (watch_agrees _ _) job z E).
  exact (perform_related _ _ _ extended_denotes watch _ (watch_denotes _ _) job z E).
Qed.

End Format.
