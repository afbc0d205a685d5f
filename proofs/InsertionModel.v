(** The model of src/scheme/boehm.c: knots go in one at a time. *)

From Coq Require Import Arith List.
From Knotary Require Export Model.
Import ListNotations.

(** The knot [value] goes in after knot [after]. The points past [last_blend] only move up. *)
Record new_knot (T : Type) := NewKnot { value : T; after : nat; last_blend : nat }.
Arguments NewKnot {T}.
Arguments value {T}.
Arguments after {T}.
Arguments last_blend {T}.

Definition with_knot {T} (t : nat -> T) (k : new_knot T) i :=
  if i <=? after k then t i else if i =? S (after k) then value k else t (pred i).

(** The points [c] of degree [p] on the knots [t], for any way to [blend] two of them. *)
Fixpoint inserted {T U} (blend : (nat -> T) -> T -> nat -> U -> U -> U) (p : nat) (t : nat -> T)
    (added : list (new_knot T)) (c : nat -> U) : nat -> U :=
  match added with
  | [] => c
  | k :: rest =>
      inserted blend p (with_knot t k) rest (fun i =>
        if last_blend k <? i then c (pred i)
        else if i + p <=? after k then c i
        else blend t (value k) i (c (pred i)) (c i))
  end.

Definition boehm {T} (A : arithmetic T) p :=
  inserted (fun t x i a b => add A (mul A (falling A t x i (i + p)) a)
                                   (mul A (rising A t x i (i + p)) b)) p.

(** The old point that a new one is a copy of. *)
Definition origin {T} p (t : nat -> T) added := inserted (fun _ _ _ _ _ => None) p t added Some.

(** The new weights are [boehm] of the old ones. A point that is a copy is not divided. *)
Definition boehm_quotient {T} (A : arithmetic T) p t added (w c : nat -> T) i :=
  match origin p t added i with
  | Some old => c old
  | None => div A (boehm A p t added (fun i => mul A (w i) (c i)) i) (boehm A p t added w i)
  end.
