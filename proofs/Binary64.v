(** Coq's primitive floats: the hardware's binary64, on which the model runs beside the C code. *)

From Coq Require Import Floats.
From Flocq Require Import Core BinarySingleNaN PrimFloat.
From Knotary Require Export Ieee.

Definition hardware : arithmetic Coq.Floats.PrimFloat.float := {|
  Model.zero := 0%float;
  Model.one := 1%float;
  Model.add := Coq.Floats.PrimFloat.add;
  Model.sub := Coq.Floats.PrimFloat.sub;
  Model.mul := Coq.Floats.PrimFloat.mul;
  Model.div := Coq.Floats.PrimFloat.div
|}.

Definition binary64 := ieee 53 1024 eq_refl eq_refl.
Definition binary32 := ieee 24 128 eq_refl eq_refl.

Lemma hardware_is_binary64 : preserves (fun a b => Prim2B a = b) hardware binary64.
Proof.
  split; [| |intros a ? b ? <- <-..].
  - now apply B2SF_inj; rewrite B2SF_Prim2B.
  - change (Model.one hardware) with Coq.Floats.PrimFloat.one.
    now rewrite one_equiv, Prim2B_B2Prim.
  - apply add_equiv.
  - apply sub_equiv.
  - apply mul_equiv.
  - apply div_equiv.
Qed.

Theorem hardware_agrees s rational wanted p t x w c :
  let bits f (i : nat) := Prim2B (f i) in
  Prim2B (evaluate hardware p t x s rational wanted w c) =
  evaluate binary64 p (bits t) (Prim2B x) s rational wanted (bits w) (bits c).
Proof. now apply (evaluate_related (fun a b => Prim2B a = b)); [apply hardware_is_binary64|..]. Qed.

(** A list of numbers as a sequence, which repeats the last. *)
Definition sequence (l : list Coq.Floats.PrimFloat.float) i := List.nth i l (List.last l 0%float).

Definition real (y : Coq.Floats.PrimFloat.float) := B2R (Prim2B y).

Lemma real_eq y : real y = SF2R radix2 (Prim2SF y).
Proof. apply B2R_SF2B. Qed.

(** Replaces each [real y], for a closed [y], by a fraction. *)
Ltac fractions :=
  repeat match goal with
  | |- context [real ?y] =>
      let parts := eval vm_compute in (Prim2SF y) in
      replace (real y) with (SF2R radix2 parts) by (rewrite real_eq; f_equal; now vm_compute)
  end;
  unfold SF2R, F2R; simpl.
