(** The words in which tests/proofs/coq.h writes doubles, and their comparison. *)

From Coq Require Export List.
From Flocq Require Import BinarySingleNaN.
From Knotary Require Export Machine.
From Coq Require Export PrimInt63.
From Coq Require Import Uint63.
Export ListNotations.

(** The double with this sign and these other 63 bits. *)
Definition bits (negative : bool) (rest : int) : double :=
  let field := Uint63.to_Z (rest >> 52)%uint63 in
  let fraction := Uint63.to_Z (rest land 0xfffffffffffff)%uint63 in
  let size :=
    match field, fraction with
    | 2047, 0 => B754_infinity false
    | 2047, _ => B754_nan
    | 0, _ => constant doubles fraction (-1074)
    | _, _ => constant doubles (2 ^ 52 + fraction) (field - 1075)
    end%Z in
  if negative then Bopp size else size.
Arguments bits _ _%uint63.

Definition fields {T} (a : triple T) := [high a; low a; bound a].

(** All NaNs count as one. *)
Definition same_bits (model c : list double) := map B2SF model = map B2SF c.

Ltac replay := vm_compute; reflexivity.
