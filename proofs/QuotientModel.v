(** The quotient rule of src/scheme/quotient.typed.c along one axis, and the scale that
    src/check/scales.c gives its result. *)

From Coq Require Import Arith.
From Knotary Require Import Bernstein Model.

Section QuotientModel.

(** [whole] is a whole number, rounded once. *)
Context {T : Type} (A : arithmetic T) (whole : nat -> T).

Local Infix "[+]" := (add A) (at level 50, left associativity).
Local Infix "[-]" := (sub A) (at level 50, left associativity).
Local Infix "[*]" := (mul A) (at level 40, left associativity).
Local Infix "[/]" := (div A) (at level 40, left associativity).

(** [a k], less the terms 1 .. [terms] of Leibniz's rule for w r. *)
Fixpoint remainder (a w r : nat -> T) (k terms : nat) : T :=
  match terms with
  | O => a k
  | S j => remainder a w r k j [-] whole (binomial k terms) [*] w terms [*] r (k - terms)%nat
  end.

(** Orders 0 .. [order] of a/w. The derivatives of w past [p] are 0, and are left out. *)
Fixpoint quotient_rule (p : nat) (a w : nat -> T) (order : nat) : nat -> T :=
  match order with
  | O => fun _ => a O [/] w O
  | S j =>
      let r := quotient_rule p a w j in
      let last := remainder a w r order (Nat.min order p) [/] w O in
      fun k => if (k <=? j)%nat then r k else last
  end.

(** ** The scale

    [a] and [w] are the true derivatives, [ma] and [mw] their scales, and [g] is gamma(K). *)

Variables (abs : T -> T) (order : nat) (g : T) (a w ma mw : nat -> T).

Definition times (f h : nat -> T) := row order (fun k =>
  total A 0 k (fun i => whole (binomial k i) [*] f i [*] h (k - i)%nat)).
Definition over (f h : nat -> T) := quotient_rule order f h order.
Definition constant_one (k : nat) := match k with O => one A | _ => zero A end.

Definition first_order_scale :=
  let size f k := abs (f k) in
  let r := over a w in
  let rule := times (fun k => match k with O => zero A | _ => abs (w k) end) (size r) in
  let through_a := times (size (over constant_one w)) (fun k => ma k [+] rule k) in
  let through_w := times mw (size (over r w)) in
  fun k => through_a k [+] through_w k.

(** The second order is the error times the error of w, over w. *)
Definition quotient_scale :=
  let growth := times (fun k => abs (over constant_one w k)) mw in
  over first_order_scale (fun k => constant_one k [-] g [*] growth k).

End QuotientModel.
