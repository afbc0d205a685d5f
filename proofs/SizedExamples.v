(** The theorems on sums, applied: the mixed partial derivative of a biquadratic surface on the
    knots 0, 1, ..., 5, at a parameter that is no double. *)

From Knotary Require Import SizedGrid Snaps.

Lemma value_constant m e : finite doubles (constant doubles m e) = true ->
  (Z.abs m < 2 ^ 53)%Z -> (-1074 <= e)%Z -> value (constant doubles m e) = IZR m * bpow radix2 e.
Proof. intros F ? ?. rewrite (tracks_constant _ _ F). now apply RN_exact, double_constant. Qed.

Lemma tame_if y :
  at_most doubles (fabs doubles y) (power doubles 1000) = true -> below 1000 y (value y).
Proof.
  intros L. assert (F : finite doubles y = true) by (destruct y; reflexivity || discriminate L).
  destruct (below_power 1000 1000) as [[Fp _] V]; [lia..|]. repeat split; [exact F|].
  rewrite (tracks_at_most _ _ _ _ (eq_trans (finite_abs y) F) Fp (tracks_abs _ _ (tracks_value y))
                          (tracks_value _)), V in L.
  revert L. on_reals. case Rle_bool_spec; [auto|discriminate].
Qed.

Definition axis :=
  Task 2 1 false false (fst (guards doubles 2 2 1)) (snd (guards doubles 2 2 1))
       (fun k => (whole doubles (Nat.min k 5), ZERO doubles))
       (constant doubles 5 (-1), constant doubles 1 (-60)) 1.

Definition true_axis := Direction 2 1 INR (5 / 2 + u / 128).

Lemma axis_served : served 2 axis true_axis.
Proof.
  split; [unfold kernel_degree; simpl; lia|exists 1%nat; unfold highest_order; split; [simpl;
    lia|]|..].
  - symmetry. apply surjective_pairing.
  - split; [|intros [|[|[|[|[|k]]]]]]; split; apply tame_if; try destruct k; vm_compute;
      reflexivity.
  - split; cbn [axis true_axis task_values degree order differenced all_doubles knot parameter runs
                its_degree its_order its_knot its_x]; try (discriminate || lia).
    + split; [intros; apply le_INR; lia|simpl; lra..].
    + intros k K. unfold pair_values. cbn [fst snd]. rewrite Nat.min_l by lia.
      replace (INR k) with (value (whole doubles k)); [apply tight_double, value_double|].
      unfold whole. rewrite value_constant, INR_IZR_INZ; [simpl; ring| |lia..].
      destruct k as [|[|[|[|[|k]]]]]; lia || (vm_compute; reflexivity).
    + unfold pair_values, tightness. cbn [fst snd].
      split; cbn [fst snd]; [split; apply value_double|..]; unfold tightness;
        rewrite !value_constant by (lia || (vm_compute; reflexivity)); simpl; try split_Rabs; lra.
Qed.

Definition number (index : list nat) := whole doubles (list_sum index * list_sum index).
Definition net index := pair_of doubles (point doubles (number index)).
Definition points index := value (number index).

Example net_stands index : stands 0 (points index) (net index).
Proof. apply pair_of_stands, point_holds. Qed.

Definition is_ball (b : option (triple double)) :=
  match b with Some b => all_finite doubles b | None => false end.

Definition finite_ball_of y := exists ball, all_finite doubles ball = true /\ holds ball y.

Lemma some_ball b y :
  is_ball b = true -> (forall ball, b = Some ball -> holds ball y) -> finite_ball_of y.
Proof. destruct b as [ball|]; [exists ball; auto|discriminate]. Qed.

Lemma both_served : Forall2 (served 2) [axis; axis] [true_axis; true_axis].
Proof. repeat (apply Forall2_cons; [exact axis_served|]). constructor. Qed.

Example value_example : finite_ball_of (tensor [true_axis; true_axis] points).
Proof.
  apply (some_ball (value_ball doubles [axis; axis] net)); [vm_compute; reflexivity|]. intros ball.
  apply (value_ball_holds 2); [unfold max_axes; lia|apply le_n|exact both_served|].
  do 2 (exists points; intros ? _). apply net_stands.
Qed.

Example basis_example : finite_ball_of (tensor_function [true_axis; true_axis] [0; 2]%nat * 1).
Proof.
  apply (some_ball (basis_ball doubles axis [axis] [0; 2]%nat None)); [vm_compute; reflexivity|].
  intros ball. apply (basis_ball_holds 2);
    [unfold max_axes; lia|apply le_n|exact both_served| |reflexivity].
  repeat split; cbn [hd tl task_values axis degree]; lia.
Qed.

Definition column_or j := value_ball doubles [axis] (fun index => net (j :: index)).
Definition column j := match column_or j with Some b => b | None => point doubles NAN end.

Example line_example : finite_ball_of (tensor [true_axis; true_axis] points).
Proof.
  apply (some_ball (let line := map column (seq 0 3) in line_ball doubles axis line column));
    [vm_compute; reflexivity|].
  intros ball. apply (line_ball_holds axis axis _ _ _ (fun j index => net (j :: index)));
    [exact axis_served..|reflexivity|].
  intros j J. change (j <= 2)%nat in J. split; [exists points; intros ? _; apply net_stands|].
  split; [|apply in_map, in_seq; lia]. fold (column_or j). unfold column.
  assert (Found : is_ball (column_or j) = true)
    by (destruct j as [|[|[|j]]]; lia || (vm_compute; reflexivity)).
  destruct (column_or j); [reflexivity|discriminate].
Qed.

(** (4x - 1)/3 is exactly 1 at x = 1, as a ball with a radius of 2^-100 shows. *)
Example snaps_example : exists exact, bound exact = ZERO doubles /\ holds exact 1.
Proof.
  set (ball := Triple (ONE doubles) (ZERO doubles) (constant doubles 1 (-100))).
  set (x := Variable_ 1 (ZERO doubles) (ONE doubles) (ZERO doubles)).
  assert (Found : is_ball (snaps ball (constant doubles 3 0) 0 [x]) = true)
    by (vm_compute; reflexivity).
  destruct (snaps ball _ _ _) as [exact|] eqn:E; [exists exact|discriminate Found].
  revert E. apply snaps_exact.
  - apply encloses_holds. unfold encloses, values, ball. cbn [high low bound].
    repeat split; try apply value_double; rewrite !value_constant
      by (lia || (vm_compute; reflexivity));
      simpl; try split_Rabs; lra.
  - intros _. exists 3%Z. split; [lia|]. cbn [integer_polynomial x top centre x_high sum_f_R0].
    rewrite !value_constant by (lia || (vm_compute; reflexivity)). split; [simpl; lra|].
    exists 1, (fun i => IZR (5 * Z.of_nat i - 1)). split; [intros _; simpl; lra|].
    split; [eauto|simpl; lra].
Qed.
