(** What a ball means, and the facts on rounding in the linear form that [lra] takes. *)

From Flocq Require Import Plus_error BinarySingleNaN.
From Knotary Require Export BallModel Overflow.

(** To compare two terms, Coq should unfold the models before it starts to compute with doubles. *)
Strategy 10 [constant fadd fsub fmul fdiv fma fneg fabs equal at_most finite].
Strategy 20 [RN].

Definition encloses (a : triple R) (y : R) :=
  is_double (high a) /\ is_double (low a) /\ is_double (bound a) /\
  Rabs (low a) <= u * Rabs (high a) /\ Rabs (y - (high a + low a)) <= bound a.

Definition tracks_ball a b :=
  tracks (high a) (high b) /\ tracks (low a) (low b) /\ tracks (bound a) (bound b).

(** An IEEE ball holds y if it encloses it, where a field that is infinite or NaN may stand for
    any number. So the theorems on [holds] need no hypothesis about overflow. *)
Definition holds (a : triple double) (y : R) := exists b, tracks_ball a b /\ encloses b y.

Definition values a := Triple (value (high a)) (value (low a)) (value (bound a)).

Lemma encloses_holds a y : encloses (values a) y -> holds a y.
Proof. now exists (values a). Qed.

Lemma holds_encloses a y : holds a y -> finite doubles (high a) = true ->
  finite doubles (low a) = true -> finite doubles (bound a) = true -> encloses (values a) y.
Proof. intros (b & (H & L & B) & E) Fh Fl Fb. unfold values. now rewrite H, L, B. Qed.

(** The least normal number, 2^-1022. *)
Notation normal := (9007199254740992 * eta).

Lemma constant_is m e z : IZR m * bpow radix2 e = z ->
  (Z.abs m < 2 ^ 53)%Z -> (-1074 <= e)%Z -> RN (IZR m * bpow radix2 e) = z.
Proof. intros <- ? ?. now apply RN_exact, double_constant. Qed.

(** Puts the values of the constants in the goal. *)
Ltac constants :=
  on_reals;
  repeat match goal with
  | |- context [RN (IZR ?m * bpow radix2 ?e)] =>
      let z := lazymatch constr:((m, e)) with
        | (_, 0%Z) => constr:(IZR m)
        | (_, (-1021)%Z) => constr:(2 * normal)
        | (_, (-48)%Z) => constr:(1 + 32 * u)
        | _ => let d := eval vm_compute in (2 ^ (- e))%Z in constr:(IZR m / IZR d)
        end in
      rewrite (constant_is m e z) by
        first [reflexivity | discriminate | rewrite (bpow_eta (-1021)); simpl; lra | simpl; lra]
  end.

Lemma double_tiny : is_double (2 * normal).
Proof.
  replace (2 * normal) with (constant reals 1 (-1021)) by now constants. apply RN_double.
Qed.
#[export] Hint Resolve double_tiny : double.

Lemma abs_bounds x : - Rabs x <= x <= Rabs x.
Proof. apply Rabs_le_inv, Rle_refl. Qed.

Lemma product_within a b A B : Rabs a <= A -> Rabs b <= B -> - (A * B) <= a * b <= A * B.
Proof.
  intros. apply Rabs_le_inv. rewrite Rabs_mult. apply Rmult_le_compat; auto using Rabs_pos.
Qed.

Lemma RN_within x B : - B <= x <= B -> - (u * B + eta) <= RN x - x <= u * B + eta.
Proof. intros H%Rabs_le. apply Rabs_le_inv. pose proof (RN_error x). lra. Qed.

Lemma RN_at_least x : 0 <= x -> 0 <= RN x /\ (1 - u) * x - eta <= RN x.
Proof. intros H. pose proof (RN_within x x). pose proof (RN_nonneg x H). lra. Qed.

Lemma small_sum_double a b :
  is_double a -> is_double b -> Rabs (a + b) <= 2 * normal -> is_double (a + b).
Proof.
  intros Da Db H. apply FLT_format_plus_small; try easy. rewrite bpow_eta. simpl. lra.
Qed.

Lemma sum_exact_or_normal a b : is_double a -> is_double b ->
  RN (a + b) = a + b \/ 2 * normal <= Rabs (RN (a + b)).
Proof.
  intros Da Db. destruct (Rle_lt_dec (Rabs (a + b)) (2 * normal)); [left|right].
  - now apply RN_exact, small_sum_double.
  - rewrite <- RN_abs. apply RN_above; [apply double_tiny|lra].
Qed.

Lemma sum_at_least a b : is_double a -> is_double b -> 0 <= a + b ->
  0 <= RN (a + b) /\ (1 - u) * (a + b) <= RN (a + b).
Proof.
  intros Da Db H. pose proof (Rabs_le_inv _ _ (add_error a b Da Db)) as E.
  rewrite Rabs_pos_eq in E; lra.
Qed.

Lemma inflated x : is_double x -> 0 <= x ->
  x <= RN (x * (1 + 32 * u)) /\ (1 + 30 * u) * x - eta <= RN (x * (1 + 32 * u)).
Proof.
  intros D H. split; [apply RN_above; [easy|lra]|].
  pose proof (RN_at_least (x * (1 + 32 * u))). lra.
Qed.

(** Each states a fact on one rounding, and proves its side conditions. *)
Ltac doubles := solve [auto with double].
Ltac rounding x B := pose proof (RN_within x B ltac:(lra)).
Ltac at_least x :=
  lazymatch x with
  | ?a + ?b => pose proof (sum_at_least a b ltac:(doubles) ltac:(doubles) ltac:(lra))
  | ?a * (1 + 32 * u) => pose proof (inflated a ltac:(doubles) ltac:(lra))
  | _ => pose proof (RN_at_least x ltac:(first [lra | apply Rmult_le_pos; lra]))
  end.

(** [at_least] for every rounding in a radius, from the inside out. *)
Ltac radius r :=
  lazymatch r with
  | RN (?f ?a ?b) => radius a; radius b; at_least (f a b)
  | _ => idtac
  end.

Lemma encloses_bound a y : encloses a y -> 0 <= bound a.
Proof. intros (_ & _ & _ & _ & H). eapply Rle_trans; [apply Rabs_pos|exact H]. Qed.

Lemma two_sum_encloses a b r y : is_double a -> is_double b -> is_double r ->
  - r <= y - (a + b) <= r -> encloses (two_sum reals a b r) y.
Proof.
  intros Da Db Dr H. unfold encloses, two_sum. on_reals.
  repeat split; auto using sum_error_small with double.
  rewrite sum_error_exact by easy. apply Rabs_le. lra.
Qed.

Lemma two_sum_tracks a x b y r z : tracks a x -> tracks b y -> tracks r z ->
  tracks_ball (two_sum doubles a b r) (two_sum reals x y z).
Proof. intros. unfold tracks_ball, two_sum. cbn [high low bound]. repeat split; track. Qed.

Lemma tracks_overflow a z : finite doubles a = false -> tracks a z.
Proof. unfold tracks. congruence. Qed.

Lemma unbounded_holds a b r y : finite doubles r = false -> holds (two_sum doubles a b r) y.
Proof.
  intros F. set (e := y - (value a + value b)).
  exists (two_sum reals (value a) (value b) (RN (2 * Rabs e + 2 * eta))). split.
  - apply two_sum_tracks; auto using tracks_value, tracks_overflow.
  - apply two_sum_encloses; try doubles. fold e. pose proof (abs_bounds e). pose proof eta_pos.
    pose proof (RN_at_least (2 * Rabs e + 2 * eta)). lra.
Qed.

Lemma point_holds a : holds (point doubles a) (value a).
Proof.
  apply encloses_holds. unfold encloses, values. cbn [point high low bound].
  change (value (ZERO doubles)) with 0. repeat split; try doubles.
  - rewrite Rabs_R0. pose proof (Rabs_pos (value a)). lra.
  - apply Rabs_le. lra.
Qed.

Lemma equal_0 a z : tracks a z -> equal doubles a (ZERO doubles) = true -> z = 0.
Proof. destruct a as [|[]| |[]]; try easy. intros H _. now rewrite <- H. Qed.

Definition exact_0 (a : triple R) := high a = 0 /\ bound a = 0.

Lemma is_zero_exact a b : tracks_ball a b -> twofold_is_zero doubles a = true -> exact_0 b.
Proof. intros (H & _ & B) [Zh Zb]%andb_prop. split; eauto using equal_0. Qed.

Lemma exact_0_encloses a y : encloses a y -> exact_0 a -> low a = 0 /\ y = 0.
Proof.
  intros (_ & _ & _ & L%Rabs_le_inv & E%Rabs_le_inv) [H B]. rewrite H, Rabs_R0 in L. lra.
Qed.

Lemma is_zero_holds a y : holds a y -> twofold_is_zero doubles a = true -> y = 0.
Proof. intros (b & T & E) Z. now apply (exact_0_encloses b), (is_zero_exact a). Qed.
