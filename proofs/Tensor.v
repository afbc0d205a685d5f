(** Curves, surfaces and volumes, with any order of derivative along each axis. The roundings of
    the axes add up, against the scales S and M of the grades. *)

From Coq Require Import FunctionalExtensionality.
From Coq Require Export List.
From Knotary Require Export Axis.
Export ListNotations.

(** The sum of each coefficient times one [basis] value from each axis. *)
Fixpoint contract (basis : axis R -> nat -> R) (axes : list (axis R)) (c : list nat -> R) :=
  match axes with
  | [] => c []
  | a :: rest =>
      contract basis rest (fun others => sum i to (degree a), c (i :: others) * basis a i)
  end.

Definition tensor_value := contract exact_basis.

(** The largest coefficient of the derivative, with each difference taken as a sum. *)
Fixpoint largest_size (axes : list (axis R)) (c : list nat -> R) :=
  match axes with
  | [] => Rabs (c [])
  | a :: rest =>
      largest (degree a - order a) (fun j => largest_size rest (fun others =>
        differences 1 (order a) (degree a) (knots a) (fun i => c (i :: others)) j))
  end.

(** S or M. *)
Definition tensor_scale scale axes (c : list nat -> R) :=
  match scale with Componentwise => contract basis_size | Normwise => largest_size end
    axes (fun i => Rabs (c i)).

Fixpoint roundings {T} s (axes : list (axis T)) :=
  match axes with [] => O | a :: rest => (slope s * degree a + offset s + roundings s rest)%nat end.

Definition additive (F : (list nat -> R) -> R) := forall n (g : nat -> list nat -> R) w,
  F (fun others => sum j to n, g j others * w j) = sum j to n, F (g j) * w j.

Lemma additive_step F p b :
  additive F -> additive (fun c => F (fun others => sum i to p, c (i :: others) * b i)).
Proof.
  intros H n g w. rewrite <- (H n (fun j others => sum i to p, g j (i :: others) * b i)).
  f_equal. extensionality others. induction n; cbn [sum_f_R0].
  - rewrite Rmult_comm, <- sum_scale. apply sum_eq. intros. ring.
  - rewrite <- IHn, (Rmult_comm _ (w (S n))), <- sum_scale, <- sum_plus. apply sum_eq. intros. ring.
Qed.

Lemma contract_additive basis axes : additive (contract basis axes).
Proof. induction axes; [now intros n g w|]. now apply (additive_step (contract basis axes)). Qed.

(** Raising the order along any one axis differentiates by that axis's parameter. *)
Theorem tensor_value_is_derivative before p d t x0 x after c : span p t x0 ->
  derivable_pt_lim (fun s => tensor_value (before ++ Axis p d t s :: after) c) x
                   (tensor_value (before ++ Axis p (S d) t x :: after) c).
Proof.
  intros H. unfold tensor_value. revert c.
  induction before as [|a before IH]; intros c; [|apply IH].
  pose proof (contract_additive exact_basis after p (fun i others => c (i :: others))) as E.
  eapply slope_eq; [|intros; symmetry; apply E|symmetry; apply E].
  apply (slope_sum (fun i s => _ * dN d p t s i)). intros.
  now apply derivable_pt_lim_scal, (dN_is_derivative _ _ _ x0).
Qed.

Lemma lifted_additive F a b c : additive F ->
  F (fun others => sum i to (degree a), c (i :: others) * lifted a b i) =
  sum j to (degree a - order a),
    F (fun others => differences 1 (order a) (degree a) (knots a) (fun i => c (i :: others)) j)
    * b j.
Proof.
  intros H. rewrite <- H. f_equal. extensionality others. apply derivative_by_coefficients.
Qed.

Lemma lowest_convex a : on_span a ->
  (forall i, 0 <= lowest a i) /\ sum_f_R0 (lowest a) (degree a - order a) = 1.
Proof.
  intros H%(lowered_span (order a)). split; [now apply N_nonnegative|now apply N_sum].
Qed.

Lemma largest_each n f M j : largest n f <= M -> (j <= n)%nat -> f j <= M.
Proof. intros H J. pose proof (largest_bounds n f j J). pose proof (Rle_abs (f j)). lra. Qed.

Lemma size_le_largest axes c M :
  Forall on_span axes -> largest_size axes c <= M -> contract basis_size axes c <= M.
Proof.
  intros H. revert c. induction H as [|a rest Ha _ IH]; intros c L.
  { eapply Rle_trans; [apply Rle_abs|exact L]. }
  destruct (lowest_convex a Ha) as [Positive One]. cbn [contract].
  rewrite (lifted_additive _ a (lowest a)) by apply contract_additive.
  rewrite <- (Rmult_1_r M), <- One at 1. rewrite <- sum_scale. apply sum_Rle. intros j J.
  apply Rmult_le_compat_r, IH, (largest_each _ _ _ j L J). apply Positive.
Qed.

(** So a bound against S holds against M too. *)
Theorem componentwise_is_normwise axes c : Forall on_span axes ->
  tensor_scale Componentwise axes c <= tensor_scale Normwise axes c.
Proof. intros. now apply size_le_largest, Rle_refl. Qed.

Section Errors.
Variables (r : rounding) (s : kernel).

Notation A := (extended_by (rnd r)).
Notation v := (v r).

Lemma tensor_componentwise axes : against s = Componentwise -> Forall on_span axes ->
  forall l size c c', (forall i, within (v ^ l * size i) (size i) (c i) (c' i)) ->
  within (v ^ (roundings s axes + l) * contract basis_size axes size)
         (contract basis_size axes size) (tensor_value axes c) (tensor A s axes c').
Proof.
  intros Scale. induction 1 as [|a rest Ha _ IH]; intros l size c c' H; [apply H|].
  cbn [roundings tensor contract]. set (k := (slope s * degree a + offset s)%nat).
  replace (k + roundings s rest + l)%nat with (roundings s rest + (k + l))%nat by lia.
  apply IH. intros others. destruct (along_sound r a Ha s) as (mass & [_ Le] & L).
  rewrite Scale in Le. eapply within_eq.
  - apply (linear_le _ _ _ _ _ _ L (fun i => raised_le _ _ _ _ _ _ i Ha Le)
             (fun i => v ^ l * size (i :: others)) (fun i => size (i :: others))
             (fun i => c (i :: others))).
    intros i I. rewrite row_eq by exact I. apply H.
  - rewrite <- sum_scale. apply Req_le, sum_eq. intros. rewrite raised_scale, (pow_add _ k).
    unfold basis_size, dN_size, lowest, k. change (fun j => ?f j) with f. ring.
  - reflexivity.
  - reflexivity.
Qed.

Lemma tensor_normwise axes : against s = Normwise -> Forall on_span axes -> exists Mass,
  additive Mass /\
  (forall m size c c', (forall i, within (m i) (size i) (c i) (c' i)) ->
     within (Mass m) (contract basis_size axes size) (tensor_value axes c) (tensor A s axes c')) /\
  (forall M size, largest_size axes size <= M ->
     Mass size - contract basis_size axes size <= (v ^ roundings s axes - 1) * M).
Proof.
  intros Scale. induction 1 as [|a rest Ha Hrest (Mass & Add & Within & Excess)].
  { exists (fun c => c []). split; [easy|]. split; [intros ? ? ? ? H; apply H|intros; simpl; lra]. }
  destruct (along_sound r a Ha s) as (mass & [Ge Le] & L). rewrite Scale in Le.
  exists (fun c => Mass (fun others => sum i to (degree a), c (i :: others) * lifted a mass i)).
  split; [now apply additive_step|]. split.
  - intros m size c c' H. apply Within. intros others. apply L. intros.
    now rewrite row_eq.
  - intros M size Large. destruct (lowest_convex a Ha) as [Positive One]. cbn [contract roundings].
    rewrite (lifted_additive _ a (lowest a)), (lifted_additive _ a mass), <- minus_sum, pow_add
      by auto using contract_additive.
    pose proof (vk_ge_1 r (roundings s rest)). set (g := v ^ roundings s rest) in *.
    assert (0 <= M) by (eapply Rle_trans; [eapply bounded_nonnegative, largest_bounds|exact Large]).
    apply Rle_trans with (sum j to (degree a - order a), (g * M * mass j - M * lowest a j)).
    + apply sum_Rle. intros j J. pose proof (largest_each _ _ _ j Large J) as B.
      pose proof (Excess _ _ B). pose proof (size_le_largest _ _ _ Hrest B).
      specialize (Ge j J). specialize (Positive j). nra.
    + rewrite minus_sum, !sum_scale. change (fun j => ?f j) with f. rewrite One.
      assert (0 <= g * M) by nra. nra.
Qed.

(** On coefficients that already carry [l] roundings. *)
Lemma tensor_within axes l c c' : Forall on_span axes -> (forall i, near r l (c i) (c' i)) ->
  let scale := tensor_scale (against s) axes c in
  within (v ^ (roundings s axes + l) * scale) scale (tensor_value axes c) (tensor A s axes c').
Proof.
  intros H Near. pose proof (fun i => near_within_abs r _ _ _ (Near i)) as C.
  destruct (against s) eqn:Scale; [now apply tensor_componentwise|].
  destruct (tensor_normwise axes Scale H) as (Mass & Add & Within & Excess).
  destruct (Within _ _ c c' C) as [Size Error]. unfold tensor_scale.
  set (size i := Rabs (c i)) in *.
  replace (Mass _) with (Mass size * v ^ l) in Error.
  - pose proof (Excess _ size (Rle_refl _)). pose proof (size_le_largest _ size _ H (Rle_refl _)).
    pose proof (vk_ge_1 r l). rewrite pow_add. split; nra.
  - etransitivity; [symmetry; apply (Add O (fun _ => size) (fun _ => v ^ l))|].
    f_equal. extensionality i. apply Rmult_comm.
Qed.

Theorem polynomial_spline_error axes c : Forall on_span axes ->
  error_bound (u r) (roundings s axes) (tensor_scale (against s) axes c) (tensor_value axes c)
              (tensor A s axes c).
Proof.
  intros H. apply within_bound. rewrite <- (Nat.add_0_r (roundings s axes)).
  apply tensor_within; auto using near_refl.
Qed.

End Errors.

(** ** A basis value, or a derivative of one, without the sum that picks it *)

Definition gives_basis s := match s with Cox | Bsplvb => true | _ => false end.
Definition kernel_basis {T} (A : extended T) s :=
  basis_along A match s with Bsplvb => bsplvb A | _ => cox_de_boor A end.

Theorem polynomial_basis_error r s a i : gives_basis s = true -> on_span a -> (i <= degree a)%nat ->
  error_bound (u r) (pred (slope s) * degree a) (basis_size a i) (exact_basis a i)
              (kernel_basis (extended_by (rnd r)) s a i).
Proof.
  intros Kind Ha I. apply within_bound. pose proof (lowered_span (order a) _ _ _ Ha) as Low.
  set (k := (pred (slope s) * (degree a - order a))%nat).
  assert (H : within (v r ^ (5 * order a) * lifted a (fun j => v r ^ k * lowest a j) i)
                     (basis_size a i) (exact_basis a i) (kernel_basis (extended_by (rnd r)) s a i)).
  { apply basis_derivative_within; auto. intros j J. apply near_within; [|now apply N_nonnegative].
    destruct s; try discriminate; [now apply cox_de_boor_near|now apply bsplvb_near]. }
  eapply within_eq; [exact H| |reflexivity..]. unfold lifted. rewrite raised_scale.
  change (raised 1 _ _ _ _ i) with (basis_size a i). destruct (le_lt_dec (order a) (degree a)).
  - rewrite <- Rmult_assoc, <- pow_add. apply Rmult_le_compat_r; [apply (within_sizes _ _ _ _ H)|].
    apply vk_le. destruct s; try discriminate; unfold k; cbn [slope pred]; lia.
  - unfold basis_size, dN_size. rewrite raised_past by assumption. lra.
Qed.

(** ** Rational values *)

Definition undifferentiated {T} (a : axis T) := order a = O.

Lemma plain_basis a : undifferentiated a ->
  exact_basis a = N (degree a) (knots a) (parameter a) /\ basis_size a = exact_basis a.
Proof. unfold exact_basis, basis_size, dN, dN_size. intros ->. now rewrite N_lowered_0. Qed.

Lemma plain_denominator axes w : Forall on_span axes -> Forall undifferentiated axes ->
  (forall i, 0 < w i) ->
  0 < tensor_value axes w /\ contract basis_size axes w = tensor_value axes w.
Proof.
  intros H. revert w. unfold tensor_value. induction H as [|a rest Ha _ IH]; intros w Plain W.
  { split; [apply W|reflexivity]. }
  cbn [contract]. destruct (plain_basis a (Forall_inv Plain)) as [E ->]. rewrite E.
  apply IH; [exact (Forall_inv_tail Plain)|]. intros others.
  now apply (denominator_positive _ _ _ Ha (fun i => w (i :: others))).
Qed.

Lemma quotient_of_within r k size n n' d d' : 0 < d ->
  within (v r ^ (k + 1) * size) size n n' -> within (v r ^ k * d) d d d' ->
  error_bound (u r) (2 * k + 2) (size / d) (n / d) (rnd r (n' / d')).
Proof.
  intros D Top [_ Bottom] K. pose proof (u_range r) as U. pose proof (pos_INR k).
  pose proof (vk_gamma r k) as G1. pose proof (vk_gamma r (k + 1 + 1)) as G2.
  unfold gamma in *. rewrite !plus_INR, ?mult_INR in *. cbn [INR] in *.
  assert (0 <= INR k * u r) by nra. set (y := INR k * u r) in *.
  replace ((INR k + 1 + 1) * u r) with (y + 2 * u r) in * by (unfold y; ring).
  replace (((1 + 1) * INR k + (1 + 1)) * u r) with (2 * y + 2 * u r) in * by (unfold y; ring).
  specialize (G1 ltac:(lra)). specialize (G2 ltac:(lra)).
  set (g := y / (1 - y)) in *. assert (Eg : g * (1 - y) = y) by (unfold g; field; lra).
  assert (0 <= g < 1) by nra. assert (Near : (1 - g) * d <= d' <= (1 + g) * d) by (split_Rabs; nra).
  assert (0 < (1 - g) * d) by nra. pose proof (Rinv_0_lt_compat d D) as I.
  assert (Inverse : within (/ ((1 - g) * d)) (/ d) (/ d) (/ d')).
  { split; [rewrite Rabs_pos_eq; lra|].
    replace (/ d' - / d) with ((d - d') * (/ d' * / d)) by (field; lra).
    replace (/ ((1 - g) * d) - / d) with (g * d * (/ ((1 - g) * d) * / d)) by (field; lra).
    repeat apply Rabs_mult_le; [split_Rabs; lra| |rewrite Rabs_pos_eq; lra].
    rewrite Rabs_pos_eq by (left; apply Rinv_0_lt_compat; lra). apply Rinv_le_contravar; lra. }
  destruct (within_rnd r _ _ _ _ (within_mul _ _ _ _ _ _ _ _ Top Inverse)) as [_ E].
  eapply Rle_trans; [exact E|]. destruct (within_sizes _ _ _ _ Top) as [[? _] _].
  replace (v r * _ - _) with ((v r ^ (k + 1 + 1) / (1 - g) - 1) * (size / d))
    by (rewrite (pow_add _ (k + 1)); field; lra).
  apply Rmult_le_compat_r; [now apply div_nonnegative|].
  apply Rle_trans with ((1 + (y + 2 * u r) / (1 - (y + 2 * u r))) / (1 - g) - 1).
  { apply Rplus_le_compat_r, Rmult_le_compat_r; [left; apply Rinv_0_lt_compat|]; lra. }
  apply Rminus_le, Ropp_le_cancel. rewrite Ropp_0.
  replace (- _) with (2 * y * u r / (1 - 2 * y) / (1 - y - 2 * u r) / (1 - 2 * y - 2 * u r))
    by (unfold g; field; lra).
  repeat (apply div_nonnegative; [|lra]). nra.
Qed.

Theorem rational_spline_error r s axes w c : against s = Componentwise ->
  Forall on_span axes -> Forall undifferentiated axes -> (forall i, 0 < w i) ->
  error_bound (u r) (2 * roundings s axes + 2)
              (tensor_scale Componentwise axes (fun i => w i * c i) / tensor_value axes w)
              (tensor_value axes (fun i => w i * c i) / tensor_value axes w)
              (tensor_quotient (extended_by (rnd r)) s axes w c).
Proof.
  intros Scale H Plain W. destruct (plain_denominator axes w H Plain W) as [D E].
  apply quotient_of_within; [exact D| |].
  - apply tensor_componentwise; auto. intros i. apply near_within_abs, (near_rnd r 0), near_refl.
  - rewrite <- E at 1 2. rewrite <- (Nat.add_0_r (roundings s axes)).
    apply tensor_componentwise; auto. intros i. apply near_within; [apply near_refl|now left].
Qed.
