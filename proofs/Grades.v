(** The bounds with underflow, and that the grades of src/number/grade.h cover every bound. *)

From Flocq Require Import Core Relative BinarySingleNaN.
From Knotary Require Export Tensor Underflow.

(** K, for the sum [p] of the degrees. *)
Definition allowed_roundings p (rational : bool) := ((if rational then 16 else 8) * (p + 1))%nat.

(** The grades add the least normal number, times 1 + f M, to each scale. This is 8 f. *)
Definition underflow_eighths p := Nat.max 8 (p + 2).

Lemma gamma_le u k l : 0 <= u -> (k <= l)%nat -> INR l * u < 1 ->
  INR k * u < 1 /\ 0 <= gamma u k <= gamma u l.
Proof.
  intros U L%le_INR K. pose proof (pos_INR k). assert (0 <= INR k * u <= INR l * u) by nra.
  split; [lra|]. split; [apply div_nonnegative; lra|].
  apply Rmult_le_compat; try lra; [left; apply Rinv_0_lt_compat|apply Rinv_le_contravar]; lra.
Qed.

(** What it means that the grades cover a bound. *)
Lemma error_bound_le u k l scale scale' exact computed : 0 <= u -> (k <= l)%nat ->
  0 <= scale <= scale' -> error_bound u k scale exact computed ->
    error_bound u l scale' exact computed.
Proof. intros U L Scale H K. destruct (gamma_le u k l U L K) as [E%H G]. nra. Qed.

(** Values of curves, by Bounds.v. Casciola's schemes use weights even if the spline has none. *)
Theorem grades_cover s rational wanted against slope offset p :
  proved s rational wanted = Some (Bound against slope offset) ->
  let weighted := match s with Casciola4 | Casciola5 | Casciola6 => true | _ => rational end in
  (slope * p + offset <= allowed_roundings p weighted)%nat.
Proof.
  unfold allowed_roundings.
  destruct s, rational, wanted; intros [= <- <- <-]; cbv beta iota zeta; lia.
Qed.

(** Derivatives, surfaces and volumes, by Tensor.v. *)
Theorem grades_cover_tensors s (axes : list (axis R)) : (length axes <= 3)%nat ->
  let p := list_sum (map degree axes) in
  (roundings s axes <= allowed_roundings p false /\
   2 * roundings s axes + 2 <= allowed_roundings p true)%nat.
Proof.
  intros L p. enough (roundings s axes <= 8 * p + 2 * length axes)%nat
    by (unfold allowed_roundings; lia).
  clear L. subst p. induction axes; cbn [roundings map list_sum fold_right length]; [lia|].
  unfold list_sum in *. destruct s; cbn [slope offset]; lia.
Qed.

(** ** With underflow *)

(** The error is at most gamma(k) S, plus [units] times [eta] (1 + gamma(l)). *)
Definition underflow_bound u eta k l units size exact computed := INR l * u < 1 ->
  Rabs (computed - exact) <= gamma u k * size + units * eta * (1 + gamma u l).

Lemma within_underflow r eta k l units s a b : (k <= l)%nat -> 0 <= units * eta ->
  within (v r ^ k * s + v r ^ l * (units * eta)) s a b -> underflow_bound (u r) eta k l units s a b.
Proof.
  intros L Units H K. destruct (gamma_le (u r) k l (proj1 (u_range r)) L K) as [G%vk_gamma _].
  apply vk_gamma in K. destruct (within_sizes _ _ _ _ H) as [[? _] _], H. nra.
Qed.

Lemma allowance_covers u normal k l K units floor size exact computed :
  0 <= u -> 0 <= normal -> 0 <= size -> (k <= l <= K)%nat -> 0 <= units <= INR K * floor ->
  underflow_bound u (u * normal) k l units size exact computed ->
  error_bound u K (size + normal * floor) exact computed.
Proof.
  intros U Normal Size L Units H Small. destruct (gamma_le u l K) as [E%H Gl]; try lia; auto.
  destruct (gamma_le u k K) as [_ Gk]; try lia; auto. assert (0 <= u * normal) by nra.
  assert (B : units * (u * normal) * (1 + gamma u l) <= INR K * floor * (u * normal) *
    (1 + gamma u K))
    by (apply Rmult_le_compat; nra).
  replace (INR K * floor * (u * normal) * (1 + gamma u K)) with (gamma u K * (normal * floor)) in B
    by (unfold gamma; field; lra).
  nra.
Qed.

Section Gradual.
Variables (beta : radix) (prec emin : Z) (ties : Z -> bool).
Hypothesis Hprec : (0 < prec)%Z.
Hypothesis Hemin : (emin + prec <= 0)%Z.

Notation format := (generic_format beta (FLT_exp emin prec)).
Notation A := (rounded_by (round beta (FLT_exp emin prec) (Znearest ties))).
Notation r := (nearest beta prec ties Hprec).
Notation u := (u_ro beta prec).

(** Half of the least subnormal number, and the least normal one. *)
Notation eta := (/ 2 * bpow beta emin).
Notation normal := (bpow beta (emin + prec - 1)).

Variables (p : nat) (t : nat -> R) (x : R).
Hypothesis Hspan : span p t x.
Hypothesis Hknots : forall k, (k <= 2 * p + 1)%nat -> format (t k).
Hypothesis Hx : format x.

Let Hf := gradual_underflowing beta prec emin ties Hprec Hemin.

Theorem cox_de_boor_underflow_error i : (i <= p)%nat ->
  underflow_bound u eta (5 * p) (6 * p) (INR p * (INR p + 3)) (N p t x i) (N p t x i)
                  (cox_de_boor A p t x i).
Proof.
  intros I. pose proof (pos_INR p). pose proof (bpow_ge_0 beta emin).
  apply (within_underflow r); [lia|apply Rmult_le_pos; nra|].
  now apply (cox_de_boor_basis_underflow _ _ _ _ Hf).
Qed.

Theorem cox_de_boor_curve_underflow_error c M : bounded_by p M c ->
  underflow_bound u eta (6 * p + 1) (7 * p + 1) (INR p + 1 + INR p * (INR p + 3) * M)
                  (spline p t x (magnitudes c)) (spline p t x c) (dot A p c (cox_de_boor A p t x)).
Proof.
  intros B. pose proof (pos_INR p). pose proof (bpow_ge_0 beta emin).
  assert (0 <= INR p * (INR p + 3) * M)
    by (apply Rmult_le_pos; [nra|now apply bounded_nonnegative in B]).
  apply (within_underflow r); [lia|apply Rmult_le_pos; lra|].
  now apply (cox_de_boor_curve_underflow _ _ _ _ Hf).
Qed.

Theorem de_boor_underflow_error c M : bounded_by p M c ->
  underflow_bound u eta (5 * p) (6 * p) (2 * INR p * (1 + M))
                  (spline p t x (magnitudes c)) (spline p t x c) (de_boor A p t x c).
Proof.
  intros B. pose proof (pos_INR p). pose proof (bpow_ge_0 beta emin).
  pose proof (bounded_nonnegative _ _ _ B).
  apply (within_underflow r); [lia|apply Rmult_le_pos; nra|].
  now apply (de_boor_underflow _ _ _ _ Hf).
Qed.

Lemma de_boor_basis_underflow i : (i <= p)%nat ->
  underflow_bound u eta (5 * p) (6 * p) (2 * INR p * (1 + 1)) (N p t x i) (N p t x i)
                  (de_boor A p t x (unit_vector A i)).
Proof.
  intros I. pose proof (de_boor_underflow_error (unit_vector A i) 1 (unit_bounded _ _ _)) as E.
  unfold spline in E.
  now rewrite (proj1 (unit_sums _ _ _ _ I)), (proj2 (unit_sums _ _ _ _ I)) in E.
Qed.

Definition with_allowance size M := size + normal * (1 + INR (underflow_eighths p) / 8 * M).

Lemma units_allowed M : 0 <= M ->
  let allowed := INR (allowed_roundings p false) * (1 + INR (underflow_eighths p) / 8 * M) in
  0 <= INR p * (INR p + 3) * M /\ INR p + 1 + INR p * (INR p + 3) * M <= allowed /\
  0 <= 2 * INR p * (1 + M) <= allowed.
Proof.
  intros Positive. pose proof (pos_INR p). unfold allowed_roundings.
  pose proof (le_INR _ _ (Nat.le_max_r 8 (p + 2))) as F. fold (underflow_eighths p) in F.
  rewrite mult_INR, plus_INR in *. cbn [INR] in *. set (f := INR (underflow_eighths p)) in *.
  assert (0 <= INR p * (INR p + 3) <= (INR p + 1) * f) by nra.
  assert (2 * INR p <= (INR p + 1) * f) by nra. cbv zeta. repeat split; nra.
Qed.

(** A value of a polynomial curve or basis by these two schemes is componentwise, at
    every degree. *)
Theorem grades_cover_underflow s wanted w c : s = CoxDeBoor \/ s = DeBoor ->
  admissible p t x false wanted w ->
  error_bound u (allowed_roundings p false)
    (with_allowance (size p t x Componentwise false wanted w c)
      (size p t x Normwise false wanted w c))
    (true_value p t x false wanted w c) (evaluate A p t x s false wanted w c).
Proof.
  assert (Eta : eta = u * normal).
  { unfold u_ro. rewrite Rmult_assoc, <- bpow_plus. do 2 f_equal. lia. }
  assert (Size : forall c, 0 <= spline p t x (magnitudes c)).
  { intros. apply sum_nonnegative. intros.
    now apply Rmult_le_pos, N_nonnegative; [apply Rabs_pos|]. }
  pose proof (pos_INR p). pose proof (units_allowed 1 Rle_0_1) as One. cbv zeta in One.
  pose proof (units_allowed _ (bounded_nonnegative _ _ _ (largest_bounds p c))) as Any.
  cbv zeta in Any.
  intros [-> | ->] (_ & _ & I); destruct wanted as [i|];
    cbv beta iota zeta delta [size true_value evaluate with_allowance];
    (eapply allowance_covers;
      [apply u_ro_pos|apply bpow_ge_0|auto using N_nonnegative| | |rewrite <- Eta]).
  all: try lazymatch goal with |- underflow_bound _ _ _ _ _ _ _ _ =>
    first [ now apply cox_de_boor_underflow_error
          | apply cox_de_boor_curve_underflow_error, largest_bounds
          | apply de_boor_underflow_error, largest_bounds
          | now apply de_boor_basis_underflow ]
  end.
  all: try lra; unfold allowed_roundings; lia.
Qed.

End Gradual.

(** The same for IEEE 754 numbers, unless an operation overflows. *)
Theorem ieee_underflow_covered prec emax (Hprec : Prec_gt_0 prec) (Hmax : Prec_lt_emax prec emax)
    p t x s wanted c : (3 <= emax)%Z -> s = CoxDeBoor \/ s = DeBoor ->
  let t' := values prec emax t in let c' := values prec emax c in
  admissible p t' (B2R x) false wanted c' ->
    in_range prec emax _ _ p t x true s false wanted c c = true ->
  let scale against := size p t' (B2R x) against false wanted c' c' in
  error_bound (bpow radix2 (- prec)) (allowed_roundings p false)
    (with_allowance radix2 prec (SpecFloat.emin prec emax) p (scale Componentwise) (scale Normwise))
    (true_value p t' (B2R x) false wanted c' c')
    (B2R (evaluate (ieee prec emax _ _) p t x s false wanted c c)).
Proof.
  intros Emax Scheme t' c' H Range scale.
  destruct (in_range_value _ _ _ _ _ _ _ _ _ _ _ _ _ _ (watched_gradual _ _ _ _) Range) as [_ ->].
  rewrite <- (to_nearest_u prec Hprec).
  apply grades_cover_underflow; auto; [unfold SpecFloat.emin; lia|apply H|intros|];
    apply generic_format_B2R.
Qed.
