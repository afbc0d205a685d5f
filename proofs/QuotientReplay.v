(** Checks for the file that tests/proofs/quotient.c writes from the running C code. *)

From Knotary Require Export TensorReplay.
From Knotary Require Import QuotientModel RationalDerivative.

Local Notation A := hardware_extended.

Definition same_bits s p t x w c n y :=
  Prim2SF (rational_derivative A s p (sequence t) x (sequence w) (sequence c) n) = Prim2SF y.

(** The model, with each difference of coefficients taken as a sum, gives S. *)
Definition absolute := {| basic := A; negate y := y; whole := whole A; fused := fused A |}.

(** The theorem's scale for binary32, computed in doubles, is the C code's to ten digits. *)
Definition same_scale p t x w c n y :=
  let of ops d := row n (by_order (tensor ops Cox) p (sequence t) x d) in
  let size d i := PrimFloat.abs (d i) in
  let wc i := (sequence w i * sequence c i)%float in
  let ku := (whole A (allowed_roundings p true) * 0x1p-24)%float in
  let scale := quotient_scale A (whole A) PrimFloat.abs n (ku / (1 - ku))%float (of A wc)
                 (of A (sequence w)) (of absolute (size wc)) (of absolute (size (sequence w))) n in
  (PrimFloat.abs (scale - y) <? 0x1p-33 * y)%float = true.
