(** Bounds in proportion to a size, and a tactic that finds them by the shape of a term. *)

From Knotary Require Export Doubles SizedModel.

Definition upto (c size x : R) := Rabs x <= c * size.

Lemma upto_add c d s x y : upto c s x -> upto d s y -> upto (c + d) s (x + y).
Proof. unfold upto. pose proof (Rabs_triang x y). lra. Qed.

Lemma upto_opp c s x : upto c s x -> upto c s (- x).
Proof. unfold upto. now rewrite Rabs_Ropp. Qed.

Lemma upto_sub c d s x y : upto c s x -> upto d s y -> upto (c + d) s (x - y).
Proof. intros. now apply upto_add, upto_opp. Qed.

Lemma upto_mul c d s s' x y : upto c s x -> upto d s' y -> upto (c * d) (s * s') (x * y).
Proof.
  unfold upto. intros. rewrite Rabs_mult.
  replace (c * d * (s * s')) with (c * s * (d * s')) by ring.
  apply Rmult_le_compat; auto using Rabs_pos.
Qed.

Lemma upto_scale c d s x y : upto c s x -> upto d 1 y -> upto (c * d) s (x * y).
Proof. intros. rewrite <- (Rmult_1_r s). now apply upto_mul. Qed.

Lemma upto_self s : 0 <= s -> upto 1 s s.
Proof. intros. unfold upto. rewrite Rabs_pos_eq; lra. Qed.

Lemma upto_le c d s x y : 0 <= s -> y = x -> upto c s x -> c <= d -> upto d s y.
Proof. unfold upto. intros ? -> ? ?. nra. Qed.

Lemma upto_join c s s' x y : upto c s x -> upto c s' y -> upto c (s + s') (x + y).
Proof. unfold upto. pose proof (Rabs_triang x y). lra. Qed.

Lemma upto_over c s w x : 0 < w -> upto c s x -> upto c (s / w) (x / w).
Proof.
  intros W%Rinv_0_lt_compat H. rewrite <- (Rmult_1_r c). apply upto_mul, upto_self; [easy|lra].
Qed.

Ltac by_shape :=
  first [ eassumption
        | lazymatch goal with
          | |- upto _ ?s ?s => apply upto_self; lra
          | |- upto _ _ (_ + _) => eapply upto_add; by_shape
          | |- upto _ _ (_ - _) => eapply upto_sub; by_shape
          | |- upto _ _ (- _) => eapply upto_opp; by_shape
          | |- upto _ (_ * _) (_ * _) => eapply upto_mul; by_shape
          | |- upto _ _ (_ * _) => eapply upto_scale; by_shape
          end ].

(** Proves [upto c s x] from the shape of [y], which is equal to [x]. *)
Ltac bounded_as y :=
  eapply (upto_le _ _ _ y); [assumption || lra|try ring; field; lra|by_shape|lra].
Ltac bounded := lazymatch goal with |- upto _ _ ?x => bounded_as x end.

(** A size is 0, or at least a floor. *)
Definition above (floor size : R) := size = 0 \/ floor <= size.

Lemma above_le f g s : above f s -> g <= f -> above g s.
Proof. unfold above. lra. Qed.

Lemma above_add f s s' : 0 <= f -> above f s -> above f s' -> above f (s + s').
Proof. unfold above. lra. Qed.

Lemma above_mul f g s s' : 0 <= f -> 0 <= g -> above f s -> above g s' -> above (f * g) (s * s').
Proof.
  intros F G [->|] [->|]; try (left; ring). right. now apply Rmult_le_compat.
Qed.

(** Against such a size, underflow is below u^3. *)
Definition least_size := bpow radix2 (-910).
Notation roomy := (above least_size).

Lemma least_size_pos : 0 < least_size.
Proof. apply bpow_gt_0. Qed.

Lemma least_size_eta : 64 * eta = u * u * u * least_size.
Proof. unfold least_size. rewrite bpow_eta. simpl. lra. Qed.

Lemma rounding c s x : roomy s -> upto c s x ->
  exists e, RN x = x + e /\ upto (u * c + u * u * u) s e.
Proof.
  intros Room H. exists (RN x - x). split; [ring|]. unfold upto in *. destruct Room as [->|Room].
  - replace x with 0 by (split_Rabs; lra). rewrite RN_0. split_Rabs; lra.
  - pose proof (RN_error x). pose proof least_size_eta. pose proof eta_pos. lra.
Qed.

Lemma rounding_over c s w x : 0 < w -> roomy (s / w) -> upto c s x ->
  exists e, RN (x / w) = (x + e) / w /\ upto (u * c + u * u * u) s e.
Proof.
  intros W Room H. destruct (rounding _ _ _ Room (upto_over _ _ _ _ W H)) as (e & -> & E).
  exists (e * w). split; [field; lra|]. replace s with (s / w * w) by (field; lra).
  rewrite <- (Rmult_1_r (_ + _)). apply upto_mul, upto_self; [easy|lra].
Qed.

Lemma rounding_sum c s x y : is_double x -> is_double y -> upto c s (x + y) ->
  upto (u * c) s (RN (x + y) - (x + y)).
Proof. unfold upto. intros Dx Dy H. pose proof (add_error x y Dx Dy). lra. Qed.

(** Writes the rounding of a term that is equal to [x] as [x + e], with a bound on [e]. *)
Ltac name_rounding x E :=
  match goal with |- context [RN ?y] =>
    lazymatch y with context [RN] => fail | _ => idtac end;
    replace y with x by (try ring; field; lra); rewrite E; clear E
  end.

Ltac round_to s x e :=
  let E := fresh in edestruct (fun c => rounding c s x) as (e & E & ?); [assumption|by_shape|];
  name_rounding x E.

Ltac round_over s w x e :=
  let E := fresh in
  edestruct (fun c => rounding_over c s w x) as (e & E & ?); [assumption..|by_shape|];
  name_rounding (x / w) E.

Lemma whole_exact n : INR n <= 4096 -> whole reals n = INR n /\ is_double (INR n).
Proof.
  unfold whole. on_reals. rewrite INR_IZR_INZ. intros H%le_IZR. simpl bpow. rewrite Rmult_1_r.
  assert (is_double (IZR (Z.of_nat n))) by (apply double_integer; lia). now rewrite RN_exact.
Qed.

Lemma whole_0 : whole reals 0 = 0.
Proof. apply (whole_exact 0). simpl. lra. Qed.

Lemma whole_1 : whole reals 1 = 1.
Proof. apply (whole_exact 1). simpl. lra. Qed.

Lemma power_exact e : (-1074 <= e)%Z -> power reals e = bpow radix2 e.
Proof. intros. unfold power. on_reals. rewrite RN_exact by now apply double_constant. ring. Qed.

(** An integer times u^2 is computed exactly. *)
Lemma in_units m : (Z.abs m < 2 ^ 53)%Z ->
  fmul reals (fmul reals (constant reals m 0) (power reals (-53))) (power reals (-53))
  = IZR m * (u * u).
Proof.
  intros H. rewrite power_exact by easy. on_reals.
  rewrite (RN_exact (IZR m * _)) by now apply double_constant.
  do 2 (rewrite Rmult_assoc, <- bpow_plus, (RN_exact (IZR m * _)) by now apply double_constant).
  simpl. lra.
Qed.

(** Rounding a number that is not tiny loses a share u of it at most. *)
Lemma RN_loses x y : 0 <= x <= y -> x = 0 \/ u * u * least_size <= x -> (1 - 2 * u) * x <= RN y.
Proof.
  intros [X Y%RN_le] [->|Large]; [rewrite RN_0 in Y; lra|].
  pose proof (RN_error x) as E%Rabs_le_inv. rewrite Rabs_pos_eq in E by easy.
  pose proof least_size_eta. pose proof eta_pos. lra.
Qed.
