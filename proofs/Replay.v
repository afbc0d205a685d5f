(** Checks for the file that tests/proofs/witness.c writes from the running C code. *)

From Coq Require Export Floats List.
From Flocq Require Import Core BinarySingleNaN.
From Knotary Require Export Binary64 Bounds.
Export ListNotations.

Local Notation float := Coq.Floats.PrimFloat.float.

(** One span, and what the C code gave for it: every basis value, then the curve's value. *)
Record run := Run {
  method : scheme;
  rational : bool;
  degree : nat;
  parameter : float;
  knots : list float;
  weights : list float;
  points : list float;
  outputs : list float
}.

Section Replay.
Context {T} (A : arithmetic T) (read : float -> T) (bits : T -> spec_float).

Definition model_bits (case : run) :=
  let data l := let stored := map read l in fun i => nth i stored (zero A) in
  let value wanted :=
    evaluate A (degree case) (data (knots case)) (read (parameter case)) (method case)
             (rational case) wanted (data (weights case)) (data (points case)) in
  map (fun wanted => bits (value wanted)) (map Basis (seq 0 (S (degree case))) ++ [Curve]).

Definition c_bits (case : run) := map (fun y => bits (read y)) (outputs case).

End Replay.

Definition to_binary32 (y : float) : binary_float 24 128 :=
  match Prim2SF y with
  | S754_zero s => B754_zero s
  | S754_infinity s => B754_infinity s
  | S754_nan => B754_nan
  | S754_finite s m e =>
      binary_normalize 24 128 eq_refl eq_refl mode_NE (cond_Zopp s (Zpos m)) e false
  end.

Definition same_bits_f64 case :=
  model_bits hardware (fun y => y) Prim2SF case = c_bits (fun y => y) Prim2SF case.

Definition same_bits_f32 case :=
  model_bits binary32 to_binary32 B2SF case = c_bits to_binary32 B2SF case.

(** The kernel does the computation, once, at Qed. *)
Ltac replay := hnf; lazymatch goal with |- _ = ?c => vm_cast_no_check (eq_refl c) end.

(** The k in the conclusion of a rounding theorem, at degree 100, whatever its hypotheses. *)
Ltac roundings_in theorem absurd :=
  lazymatch type of theorem with
  | error_bound _ ?k _ _ _ => k
  | forall _ : nat, _ => roundings_in (theorem 100%nat) absurd
  | forall _ : ?T, _ => roundings_in (theorem (False_rect T absurd)) absurd
  end.

(** Proves [False -> k = k'] only if [theorem] states the constant [k]. *)
Ltac stated_by theorem :=
  let absurd := fresh in intros absurd;
  let k := roundings_in theorem absurd in exact (eq_refl k).
