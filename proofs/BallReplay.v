(** The words of the goals that tests/proofs/balls.c writes. *)

From Flocq Require Import BinarySingleNaN.
From Knotary Require Export FastReplay HornerModel.

#[export] Hint Extern 1 (Prec_gt_0 _) => reflexivity : typeclass_instances.
#[export] Hint Extern 1 (Prec_lt_emax _ _) => reflexivity : typeclass_instances.

Definition outcome {prec emax} (result : option (binary_float prec emax)) : list double :=
  match result with Some z => [convert 53 1024 z] | None => [] end.

Definition place left right := [centre_of doubles left right; scale_of left right].

Definition on_span left right := horner (centre_of doubles left right) (scale_of left right).
