(** The variable of a Taylor table, (x - centre) scale, as a pair of doubles. *)

From Flocq Require Import Mult_error BinarySingleNaN.
From Knotary Require Export Balls HornerModel.

Lemma double_bpow e : (-1074 <= e)%Z -> is_double (bpow radix2 e).
Proof. now apply generic_format_FLT_bpow. Qed.

(** Scaling by a power of two is exact, but for underflow. *)
Lemma scaling_error d k : is_double d -> - eta <= RN (d * bpow radix2 k) - d * bpow radix2 k <= eta.
Proof.
  intros D. pose proof eta_pos.
  destruct (Rle_lt_dec (bpow radix2 (-1074 + 53)) (Rabs (d * bpow radix2 k))) as [Normal|Small].
  - rewrite RN_exact; [lra|]. apply generic_format_FLT_FLX.
    + eapply Rle_trans; [|exact Normal]. now apply bpow_le.
    + eapply mult_bpow_exact_FLX, generic_format_FLX_FLT, D.
  - apply Rabs_le_inv. eapply Rle_trans; [apply error_le_half_ulp; auto with typeclass_instances|].
    rewrite ulp_FLT_small by easy. rewrite bpow_eta. simpl. lra.
Qed.

Lemma RN_eta : RN eta = 0.
Proof.
  unfold eta. rewrite <- (Rmult_1_l (bpow _ _)). symmetry. now apply (tracks_constant 1 (-1075)).
Qed.

(** A power of two separates the two parts of a sum, so that even underflow keeps their ratio. *)
Lemma scaled_low_small a b k : is_double a -> is_double b ->
  Rabs (RN (sum_error reals a b * bpow radix2 k)) <= u * Rabs (RN (RN (a + b) * bpow radix2 k)).
Proof.
  intros Da Db. rewrite sum_error_exact by easy. pose proof (bpow_gt_0 radix2 k) as K.
  pose proof (Rabs_pos (RN (RN (a + b) * bpow radix2 k))) as Size.
  destruct (Rle_lt_dec (Rabs (a + b)) (2 * normal)) as [Small|Large].
  { rewrite (RN_exact (a + b)) at 1 by now apply small_sum_double.
    rewrite Rminus_diag_eq, Rmult_0_l, RN_0, Rabs_R0 by easy. lra. }
  assert (NZ : a + b <> 0) by (intros Z; rewrite Z, Rabs_R0 in Large; pose proof eta_pos; lra).
  assert (E : (-1021 < mag radix2 (a + b))%Z) by (apply mag_gt_bpow; rewrite bpow_eta; simpl; lra).
  pose proof (bpow_mag_le radix2 _ NZ) as High.
  assert (Low : Rabs (a + b - RN (a + b)) <= bpow radix2 (mag radix2 (a + b) - 54)).
  { rewrite Rabs_minus_sym.
    eapply Rle_trans; [apply error_le_half_ulp; auto with typeclass_instances|].
    rewrite ulp_neq_0 by easy. change (/ 2) with (bpow radix2 (-1)). rewrite <- bpow_plus.
    apply bpow_le. unfold cexp, FLT_exp. lia. }
  set (e := mag radix2 (a + b) : Z) in *.
  apply RN_above in High; [rewrite RN_abs in High|apply double_bpow; lia].
  apply (Rmult_le_compat_r (bpow radix2 k)) in High, Low; try lra.
  rewrite <- bpow_plus in High, Low.
  rewrite <- (RN_abs (_ * _)), Rabs_mult, (Rabs_pos_eq (bpow _ _)) by lra.
  destruct (Z_lt_le_dec (e - 54 + k) (-1074)).
  - assert (bpow radix2 (e - 54 + k) <= eta) by (apply bpow_le; lia).
    apply (Rle_trans _ (RN eta)); [apply RN_le|rewrite RN_eta]; lra.
  - rewrite <- (RN_abs (_ * _)), Rabs_mult, (Rabs_pos_eq (bpow _ _)) by lra.
    apply RN_below in Low; [|now apply double_bpow].
    apply RN_above in High; [|apply double_bpow; lia].
    replace (e - 54 + k)%Z with (-53 + (e - 1 + k))%Z in Low by lia.
    rewrite bpow_plus, u_bpow in Low. lra.
Qed.

Definition splits sigma s s_low :=
  is_double s /\ Rabs sigma <= 1 /\ Rabs s <= 1 + 2 * u /\ Rabs s_low <= u * Rabs s /\
  Rabs (sigma - (s + s_low)) <= 2 * eta.

Lemma variable_splits x centre k : is_double x -> is_double centre ->
  let scale := bpow radix2 k in
  Rabs ((x - centre) * scale) <= 1 ->
  splits ((x - centre) * scale) (RN (RN (x + - centre) * scale))
         (RN (sum_error reals x (- centre) * scale)).
Proof.
  intros Dx Dc%double_opp scale Unit. pose proof (scaled_low_small _ _ k Dx Dc) as Low.
  pose proof (scaling_error _ k (RN_double (x + - centre))) as E1.
  pose proof (scaling_error _ k (sum_error_double x (- centre))) as E2. fold scale in Low, E1, E2.
  rewrite (sum_error_exact _ _ Dx Dc) in E2 at 2 4. set (s := RN (RN _ * _)) in *.
  assert (Small : eta <= bpow radix2 (-60)) by now apply bpow_le. simpl in Small.
  repeat split; try apply RN_double; try assumption; [|apply Rabs_le; lra].
  apply Rabs_le_inv in Unit, Low.
  assert (Rabs s <= 1 + u * Rabs s + 2 * eta) by (apply Rabs_le; lra). lra.
Qed.

(** On a span, the variable is at most 1 in size if 1/scale exceeds the rounded width. *)
Lemma variable_small left right x e : is_double left -> is_double right -> left <= x <= right ->
  bpow radix2 (-900) < RN (right - left) < bpow radix2 e ->
  Rabs ((x - centre_of reals left right) * bpow radix2 (- e)) <= 1.
Proof.
  intros Dl Dr X [Wide Narrow]. pose proof eta_pos.
  assert (E : (-900 < e)%Z) by (apply (lt_bpow radix2); lra).
  assert (right - left <= bpow radix2 e).
  { apply Rnot_lt_le. intros L%Rlt_le%RN_above; [lra|apply double_bpow; lia]. }
  assert (4 * eta <= right - left).
  { apply Rnot_lt_le. intros L. apply (Rlt_not_le _ _ Wide), RN_below; [now apply double_bpow|].
    rewrite bpow_eta. simpl. lra. }
  assert (left <= centre_of reals left right <= right).
  { unfold centre_of. constants. unfold Rdiv. change (/ 2) with (bpow radix2 (-1)).
    pose proof (scaling_error _ (-1) Dl). pose proof (scaling_error _ (-1) Dr). simpl bpow in *.
    split; [apply RN_above|apply RN_below]; auto; lra. }
  replace 1 with (bpow radix2 e * bpow radix2 (- e)) by now rewrite <- bpow_plus, Z.add_opp_diag_r.
  apply Rabs_le, product_within; [apply Rabs_le; lra|]. rewrite Rabs_pos_eq by apply bpow_ge_0. lra.
Qed.

Lemma value_bpow e : (-1074 <= e)%Z -> tracks (constant doubles 1 e) (bpow radix2 e).
Proof. intros E F. rewrite (tracks_constant 1 e F). apply constant_is; [ring|easy..]. Qed.

(** A table whose centre and scale are finite meets the hypotheses of [horner_holds]. *)
Theorem table_variable_small left right x : value left <= x <= value right ->
  let centre := centre_of doubles left right in
  finite doubles centre = true -> finite doubles (scale_of left right) = true ->
  exists k, tracks (scale_of left right) (bpow radix2 k) /\
            Rabs ((x - value centre) * bpow radix2 k) <= 1.
Proof.
  intros X centre Fc.
  assert (Centre : tracks centre (centre_of reals (value left) (value right))).
  { unfold centre, centre_of. track; reflexivity. }
  rewrite (Centre Fc). clear centre Centre Fc. unfold scale_of.
  generalize (fsub doubles right left)
    (tracks_sub _ _ _ _ (tracks_value right) (tracks_value left)).
  intros [| | |s m e valid] Width; [intros [=]..|]. specialize (Width eq_refl). on_reals.
  assert (Digits : mag radix2 (value (B754_finite s m e valid)) =
    (Zdigits radix2 (Zpos m) + e)%Z :> Z).
  { unfold value, B2R. rewrite mag_F2R_Zdigits, Zdigits_cond_Zopp by now destruct s. reflexivity. }
  rewrite <- Digits, !Bltb_correct by reflexivity. fold (value (B754_finite s m e valid)).
  fold (value (constant doubles 1 (-900))) (value (constant doubles 1 900)).
  rewrite Width, !value_bpow by (reflexivity || discriminate). clear Digits Width.
  set (width := RN _). case Rlt_bool_spec; [intros Wide|intros _ [=]].
  case Rlt_bool_spec; [intros Narrow _|intros _ [=]]. pose proof (bpow_gt_0 radix2 (-900)).
  exists (- mag radix2 width)%Z. split.
  - apply value_bpow. enough (mag radix2 width <= 900)%Z by lia.
    apply mag_le_bpow; [|rewrite Rabs_pos_eq]; lra.
  - apply variable_small; auto with double. split; [exact Wide|].
    eapply Rle_lt_trans; [apply Rle_abs|apply bpow_mag_gt].
Qed.
