(** What one rounding to binary64 does, underflow included. *)

From Flocq Require Import Relative Plus_error Mult_error Pff2Flocq.
From Knotary Require Export Machine.
Open Scope R_scope.

(** 2^-53, as a numeral so that [lra] can multiply by it; and half the least subnormal. *)
Notation u := (/ 9007199254740992).
Definition eta := bpow radix2 (-1075).

Lemma u_bpow : bpow radix2 (-53) = u.
Proof. reflexivity. Qed.

Lemma u_ro_u : u_ro radix2 53 = u.
Proof. unfold u_ro. simpl. lra. Qed.

Lemma eta_pos : 0 < eta.
Proof. apply bpow_gt_0. Qed.

Lemma bpow_eta e : bpow radix2 e = bpow radix2 (e + 1075) * eta.
Proof. unfold eta. rewrite <- bpow_plus. f_equal. lia. Qed.

Lemma RN_double x : is_double (RN x).
Proof. apply generic_format_round; auto with typeclass_instances. Qed.

Lemma RN_exact x : is_double x -> RN x = x.
Proof. apply round_generic; auto with typeclass_instances. Qed.

Lemma double_0 : is_double 0.
Proof. apply generic_format_0. Qed.

Lemma double_opp x : is_double x -> is_double (- x).
Proof. apply generic_format_opp. Qed.

Lemma double_abs x : is_double x -> is_double (Rabs x).
Proof. apply generic_format_abs. Qed.

Lemma double_constant m e :
  (Z.abs m < 2 ^ 53)%Z -> (-1074 <= e)%Z -> is_double (IZR m * bpow radix2 e).
Proof. intros. apply generic_format_FLT. now exists (Float radix2 m e). Qed.

Lemma double_integer m : (Z.abs m < 2 ^ 53)%Z -> is_double (IZR m).
Proof. intros. rewrite <- (Rmult_1_r (IZR m)). now apply (double_constant m 0). Qed.

Create HintDb double.
#[export] Hint Resolve RN_double double_0 double_opp double_abs : double.

Lemma RN_0 : RN 0 = 0.
Proof. apply RN_exact, double_0. Qed.

Lemma RN_opp x : RN (- x) = - RN x.
Proof. apply round_NE_opp. Qed.

Lemma RN_abs x : RN (Rabs x) = Rabs (RN x).
Proof. apply round_NE_abs; auto with typeclass_instances. Qed.

Lemma RN_le x y : x <= y -> RN x <= RN y.
Proof. apply round_le; auto with typeclass_instances. Qed.

Lemma RN_above x y : is_double x -> x <= y -> x <= RN y.
Proof. intros D H%RN_le. now rewrite RN_exact in H. Qed.

Lemma RN_below x y : is_double y -> x <= y -> RN x <= y.
Proof. intros D H%RN_le. now rewrite (RN_exact y) in H. Qed.

Lemma RN_nonneg x : 0 <= x -> 0 <= RN x.
Proof. apply RN_above, double_0. Qed.

(** Any rounding, against the exact result and against the rounded one. *)
Lemma RN_error x : Rabs (RN x - x) <= u * Rabs x + eta.
Proof.
  destruct (error_N_FLT radix2 (-1074) 53 eq_refl (fun n => negb (Z.even n)) x)
    as (d & e & Hd & He & _ & E).
  fold RN in E. change (Rabs d <= u_ro radix2 53) in Hd. rewrite u_ro_u in Hd.
  rewrite bpow_eta in He. simpl in He.
  replace (RN x - x) with (d * x + e) by (rewrite E; ring).
  eapply Rle_trans; [apply Rabs_triang|]. rewrite Rabs_mult. pose proof (Rabs_pos x). nra.
Qed.

Lemma RN_error_rounded x : Rabs (RN x - x) <= u * Rabs (RN x) + eta.
Proof.
  pose proof eta_pos. pose proof (Rabs_pos (RN x)).
  destruct (Rle_lt_dec (bpow radix2 (-1074 + 53 - 1)) (Rabs x)) as [Normal|Small].
  - apply (relative_error_N_FLT_round radix2 _ 53 eq_refl (fun n => negb (Z.even n))) in Normal.
    fold RN in Normal. change (/ 2 * _) with (u_ro radix2 53) in Normal.
    rewrite u_ro_u in Normal. lra.
  - eapply Rle_trans; [apply error_le_half_ulp; auto with typeclass_instances|].
    rewrite ulp_FLT_small; [rewrite bpow_eta; simpl; lra|reflexivity|].
    eapply Rlt_le_trans; [exact Small|now apply bpow_le].
Qed.

(** A sum of doubles does not underflow. *)
Lemma add_error a b :
  is_double a -> is_double b -> Rabs (RN (a + b) - (a + b)) <= u * Rabs (a + b).
Proof.
  intros Da Db.
  destruct (FLT_plus_error_N_ex radix2 (-1074) 53 (fun n => negb (Z.even n)) a b Da Db)
    as (d & Hd & E).
  fold RN in E. pose proof (u_rod1pu_ro_le_u_ro radix2 53) as L. rewrite u_ro_u in *.
  replace (RN (a + b) - (a + b)) with (d * (a + b)) by (rewrite E; ring).
  rewrite Rabs_mult. apply Rmult_le_compat_r; [apply Rabs_pos|lra].
Qed.

Lemma add_error_rounded a b :
  is_double a -> is_double b -> Rabs (RN (a + b) - (a + b)) <= u * Rabs (RN (a + b)).
Proof.
  intros Da Db.
  destruct (FLT_plus_error_N_round_ex radix2 (-1074) 53 (fun n => negb (Z.even n)) a b Da Db)
    as (d & Hd & E).
  fold RN in E. rewrite u_ro_u in Hd. rewrite Rabs_minus_sym.
  replace (a + b - RN (a + b)) with (d * RN (a + b)) by lra.
  rewrite Rabs_mult. apply Rmult_le_compat_r; [apply Rabs_pos|lra].
Qed.

Lemma add_error_double a b : is_double a -> is_double b -> is_double (RN (a + b) - (a + b)).
Proof. apply plus_error; auto with typeclass_instances. Qed.

Lemma add_is_0 a b : is_double a -> is_double b -> RN (a + b) = 0 -> a + b = 0.
Proof. apply round_plus_eq_0; auto with typeclass_instances. Qed.

(** Knuth's TwoSum. *)
Lemma sum_error_exact a b :
  is_double a -> is_double b -> sum_error reals a b = a + b - RN (a + b).
Proof.
  intros Da Db. enough (RN (a + b) + sum_error reals a b = a + b) by lra.
  apply (TwoSum_correct (-1074) 53 (fun n => negb (Z.even n))); try easy.
  intros n. rewrite Z.even_opp, Z.even_add. now destruct (Z.even n).
Qed.

Lemma sum_error_double a b : is_double (sum_error reals a b).
Proof. apply RN_double. Qed.

Lemma sum_error_small a b :
  is_double a -> is_double b -> Rabs (sum_error reals a b) <= u * Rabs (RN (a + b)).
Proof. intros. rewrite sum_error_exact, Rabs_minus_sym by easy. now apply add_error_rounded. Qed.

Lemma product_error_double a b : is_double (product_error reals a b).
Proof. apply RN_double. Qed.

#[export] Hint Resolve sum_error_double product_error_double : double.

Lemma product_error_exact a b : is_double a -> is_double b ->
  a * b = 0 \/ bpow radix2 (-969) <= Rabs (a * b) -> product_error reals a b = a * b - RN (a * b).
Proof.
  intros Da Db Large. unfold product_error. on_reals. apply RN_exact.
  replace (a * b - RN (a * b)) with (- (RN (a * b) - a * b)) by ring.
  apply double_opp, mult_error_FLT; auto with typeclass_instances. tauto.
Qed.

(** With underflow, the error of a product is still found to within eta. *)
Lemma product_error_near a b : is_double a -> is_double b ->
  Rabs (product_error reals a b - (a * b - RN (a * b))) <= eta.
Proof.
  intros Da Db. pose proof eta_pos.
  destruct (Rle_lt_dec (bpow radix2 (-969)) (Rabs (a * b))) as [Large|Small].
  - rewrite product_error_exact, Rminus_diag_eq, Rabs_R0 by auto. lra.
  - eapply Rle_trans; [apply error_le_half_ulp; auto with typeclass_instances|].
    rewrite ulp_FLT_small; [rewrite bpow_eta; simpl; lra|reflexivity|].
    pose proof (RN_error (a * b)) as E. rewrite Rabs_minus_sym in E.
    rewrite bpow_eta in Small |- *. simpl in Small |- *. unfold Rminus in *. lra.
Qed.
