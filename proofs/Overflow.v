(** From rounded reals to IEEE numbers. An infinity or a NaN spreads through every operation but a
    division by infinity, so a result that is finite is the result on the reals. *)

From Flocq Require Import BinarySingleNaN.
From Knotary Require Export Doubles.

Definition value (y : double) : R := B2R y.
Definition tracks (y : double) (z : R) := finite doubles y = true -> value y = z.

Lemma value_double y : is_double (value y).
Proof. apply (generic_format_B2R 53 1024). Qed.
#[export] Hint Resolve value_double : double.

Lemma tracks_value y : tracks y (value y).
Proof. easy. Qed.

Lemma no_overflow (y : double) s : is_finite y = true -> B2SF y <> binary_overflow 53 1024 mode_NE s.
Proof. now destruct y. Qed.

Lemma finite_add a b :
  finite doubles (fadd doubles a b) = true -> finite doubles a = true /\ finite doubles b = true.
Proof. now destruct a as [|[]| |], b as [|[]| |]. Qed.

Lemma finite_sub a b :
  finite doubles (fsub doubles a b) = true -> finite doubles a = true /\ finite doubles b = true.
Proof. now destruct a as [|[]| |], b as [|[]| |]. Qed.

Lemma finite_mul a b :
  finite doubles (fmul doubles a b) = true -> finite doubles a = true /\ finite doubles b = true.
Proof. now destruct a, b. Qed.

Lemma finite_div a b : finite doubles (fdiv doubles a b) = true -> finite doubles a = true.
Proof. now destruct a, b. Qed.

Lemma finite_fma a b c : finite doubles (fma doubles a b c) = true ->
  finite doubles a = true /\ finite doubles b = true /\ finite doubles c = true.
Proof. destruct a, b, c; try easy; simpl; now destruct Bool.eqb. Qed.

Lemma finite_neg a : finite doubles (fneg doubles a) = finite doubles a.
Proof. now destruct a. Qed.

Lemma finite_abs a : finite doubles (fabs doubles a) = finite doubles a.
Proof. now destruct a. Qed.

Lemma tracks_constant m e : tracks (constant doubles m e) (constant reals m e).
Proof.
  intros F. pose proof (binary_normalize_correct 53 1024 _ _ mode_NE m e false) as H.
  cbv zeta in H. destruct Rlt_bool; [apply H|now apply no_overflow in H].
Qed.

Lemma tracks_add a x b y : tracks a x -> tracks b y -> tracks (fadd doubles a b) (fadd reals x y).
Proof.
  intros A B F. destruct (finite_add _ _ F) as [Fa Fb]. rewrite <- (A Fa), <- (B Fb).
  pose proof (Bplus_correct 53 1024 _ _ mode_NE a b Fa Fb) as H.
  destruct Rlt_bool; [apply H|]. destruct H as [H _]. now apply no_overflow in H.
Qed.

Lemma tracks_sub a x b y : tracks a x -> tracks b y -> tracks (fsub doubles a b) (fsub reals x y).
Proof.
  intros A B F. destruct (finite_sub _ _ F) as [Fa Fb]. rewrite <- (A Fa), <- (B Fb).
  pose proof (Bminus_correct 53 1024 _ _ mode_NE a b Fa Fb) as H.
  destruct Rlt_bool; [apply H|]. destruct H as [H _]. now apply no_overflow in H.
Qed.

Lemma tracks_mul a x b y : tracks a x -> tracks b y -> tracks (fmul doubles a b) (fmul reals x y).
Proof.
  intros A B F. destruct (finite_mul _ _ F) as [Fa Fb]. rewrite <- (A Fa), <- (B Fb).
  pose proof (Bmult_correct 53 1024 _ _ mode_NE a b) as H.
  destruct Rlt_bool; [apply H|now apply no_overflow in H].
Qed.

Lemma tracks_div a x b y : finite doubles b = true ->
  tracks a x -> tracks b y -> tracks (fdiv doubles a b) (fdiv reals x y).
Proof.
  intros Fb A B F. rewrite <- (A (finite_div _ _ F)), <- (B Fb).
  assert (NZ : B2R b <> 0).
  { destruct b as [| | |s m e ?]; try easy; [now destruct a|]. apply F2R_neq_0. now destruct s. }
  pose proof (Bdiv_correct 53 1024 _ _ mode_NE a b NZ) as H.
  destruct Rlt_bool; [apply H|now apply no_overflow in H].
Qed.

Lemma tracks_fma a x b y c z :
  tracks a x -> tracks b y -> tracks c z -> tracks (fma doubles a b c) (fma reals x y z).
Proof.
  intros A B C F. destruct (finite_fma _ _ _ F) as (Fa & Fb & Fc).
  rewrite <- (A Fa), <- (B Fb), <- (C Fc).
  pose proof (Bfma_correct 53 1024 _ _ mode_NE a b c Fa Fb Fc) as H.
  cbv zeta in H. destruct Rlt_bool; [apply H|now apply no_overflow in H].
Qed.

Lemma tracks_neg a x : tracks a x -> tracks (fneg doubles a) (fneg reals x).
Proof. intros A F. rewrite finite_neg in F. rewrite <- (A F). apply B2R_Bopp. Qed.

Lemma tracks_abs a x : tracks a x -> tracks (fabs doubles a) (fabs reals x).
Proof. intros A F. rewrite finite_abs in F. rewrite <- (A F). apply B2R_Babs. Qed.

Lemma tracks_equal a x b y : finite doubles a = true -> finite doubles b = true ->
  tracks a x -> tracks b y -> equal doubles a b = equal reals x y.
Proof. intros Fa Fb A B. rewrite <- (A Fa), <- (B Fb). now apply Beqb_correct. Qed.

Lemma tracks_at_most a x b y : finite doubles a = true -> finite doubles b = true ->
  tracks a x -> tracks b y -> at_most doubles a b = at_most reals x y.
Proof. intros Fa Fb A B. rewrite <- (A Fa), <- (B Fb). now apply Bleb_correct. Qed.

Lemma tracks_sum_error a x b y :
  tracks a x -> tracks b y -> tracks (sum_error doubles a b) (sum_error reals x y).
Proof. intros. unfold sum_error. auto 8 using tracks_add, tracks_sub. Qed.

Lemma tracks_product_error a x b y :
  tracks a x -> tracks b y -> tracks (product_error doubles a b) (product_error reals x y).
Proof. intros. unfold product_error. auto using tracks_fma, tracks_neg, tracks_mul. Qed.

(** Proves that a term on [doubles] tracks the same term on [reals]. It leaves the divisors'
    finiteness, and whatever is neither an operation nor a hypothesis. *)
Ltac track :=
  repeat lazymatch goal with
  | |- tracks (constant _ _ _) _ => apply tracks_constant
  | |- tracks (fadd _ _ _) _ => apply tracks_add
  | |- tracks (fsub _ _ _) _ => apply tracks_sub
  | |- tracks (fmul _ _ _) _ => apply tracks_mul
  | |- tracks (fdiv _ _ _) _ => apply tracks_div
  | |- tracks (fma _ _ _ _) _ => apply tracks_fma
  | |- tracks (fneg _ _) _ => apply tracks_neg
  | |- tracks (fabs _ _) _ => apply tracks_abs
  | |- tracks (sum_error _ _ _) _ => apply tracks_sum_error
  | |- tracks (product_error _ _ _) _ => apply tracks_product_error
  | |- tracks ?y (value ?y) => apply tracks_value
  | |- _ => assumption
  end.
