(** The theorems for derivatives, tensor products and insertion, with every hypothesis discharged,
    on the axis of Examples.v. *)

From Flocq Require Import Core BinarySingleNaN PrimFloat.
From Knotary Require Import TensorReplay InsertionExact Examples.

Definition quadratic d := Axis 2 d t x.
Definition net (indices : list nat) := c (list_sum indices mod 3).
Definition net_weights (indices : list nat) := INR (S (list_sum indices)).

Lemma on_spans orders : Forall on_span (map quadratic orders).
Proof. induction orders; constructor; [exact in_span|assumption]. Qed.

Lemma positive_net indices : 0 < net_weights indices.
Proof. apply lt_0_INR. lia. Qed.

(** N_1 is 2 x - 3 x^2 / 2 on the span. Its slope is a difference of two terms, and its size their
    sum. *)
Example the_slope : dN 1 2 t x 1 = 5 / 4 /\ dN_size 1 2 t x 1 = 7 / 4 /\ dN 2 2 t x 1 = -3.
Proof.
  unfold dN, dN_size, N_lowered, N, piece. simpl. unfold raise, steepness, rise, fall, next, t, x.
  simpl. repeat split; lra.
Qed.

Example second_derivative := dN_is_derivative 1 2 t x x 1 in_span alive.
Example partial := tensor_value_is_derivative [quadratic 1] 2 0 t x x [] net in_span.

Example mixed :=
  polynomial_spline_error r BoorFma _ net (on_spans [1; 2]%nat) ltac:(small).
Example volume :=
  polynomial_spline_error r CoxRho _ net (on_spans [0; 1; 0]%nat) ltac:(small).
Example basis_slope :=
  polynomial_basis_error r Bsplvb (quadratic 1) 1 eq_refl in_span alive ltac:(small).
Example rational_surface :=
  rational_spline_error r Cox _ net_weights net eq_refl (on_spans [0; 0]%nat)
    ltac:(repeat constructor) positive_net ltac:(small).
Example smaller_scale := componentwise_is_normwise _ net (on_spans [1; 2]%nat).
Example covered := grades_cover_tensors CoxRho (map quadratic [0; 1; 0]%nat) (le_n _).

(** The knot 1/4, twice. *)
Definition twice := [NewKnot x 2 2; NewKnot x 3 2].

Lemma placed : well_placed 2 t twice.
Proof. cbn. unfold t, x. simpl. repeat split; intros; try lia; lra. Qed.

Example same_spline := boehm_keeps_the_spline 2 x twice t 2 c sorted placed inside.
Example inserted_twice := boehm_error r 2 t twice c 2 sorted placed ltac:(small).
Example with_weights :=
  boehm_quotient_error r 2 t twice (fun i => net_weights [i]) c 2 sorted placed
    (fun i => positive_net [i]) ltac:(small).

Example mixed_in_binary64 :=
  let a := Axis 2 1 t64 (Prim2B 0.25) in
  ieee_performs 53 1024 eq_refl eq_refl (Polynomial BoorFma [a; a] (fun i => c64 (list_sum i)))
                ltac:(now vm_compute).
