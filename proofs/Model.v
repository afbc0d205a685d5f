(** The recurrences of src/scheme, each written once over abstract operations, in the order in
    which the C code performs them. The same terms run on the reals, on rounded reals, on
    Flocq's IEEE 754 numbers and on Coq's primitive floats. *)

From Coq Require Import Arith List.

Record arithmetic (T : Type) := {
  zero : T;
  one : T;
  add : T -> T -> T;
  sub : T -> T -> T;
  mul : T -> T -> T;
  div : T -> T -> T
}.
Arguments zero {T}.
Arguments one {T}.
Arguments add {T}.
Arguments sub {T}.
Arguments mul {T}.
Arguments div {T}.

(** A row of a triangle: [f 0 .. f n], each computed once. Past its end it repeats [f n]. *)
Definition row {T} (n : nat) (f : nat -> T) : nat -> T :=
  let stored := map f (seq 0 n) in
  let final := f n in
  fun i => nth i stored final.

Lemma row_min {T} n (f : nat -> T) i : row n f i = f (min i n).
Proof.
  unfold row. rewrite map_nth. f_equal. destruct (le_lt_dec n i).
  - now rewrite nth_overflow, Nat.min_r by (rewrite ?seq_length; assumption).
  - now rewrite seq_nth, Nat.min_l by auto with arith.
Qed.

Lemma row_eq {T} n (f : nat -> T) i : i <= n -> row n f i = f i.
Proof. intros. now rewrite row_min, Nat.min_l. Qed.

Global Opaque row.

Inductive scheme :=
  CoxDeBoor | CoxDeBoorRho | DeBoor | DeBoorTau | Casciola4 | Casciola5 | Casciola6.

Inductive result := Basis (i : nat) | Curve.

Section Model.

(** Degree [p], knots [t 0 .. t (2p+1)], and [x] in the span from [t p] to [t (p+1)]. The
    functions of degree [j] that are alive there have the indices [p-j .. p]. *)
Context {T : Type} (A : arithmetic T) (p : nat) (t : nat -> T) (x : T).

Local Infix "[+]" := (add A) (at level 50, left associativity).
Local Infix "[-]" := (sub A) (at level 50, left associativity).
Local Infix "[*]" := (mul A) (at level 40, left associativity).
Local Infix "[/]" := (div A) (at level 40, left associativity).

Definition left a := x [-] t a.
Definition right b := t b [-] x.
Definition width a b := t b [-] t a.

(** The factor that rises from [t a] to [t b], and two ways to form the one that falls. *)
Definition rising a b := left a [/] width a b.
Definition falling a b := right b [/] width a b.
Definition one_minus_rising a b := one A [-] rising a b.

(** [f first + ... + f (first + n)], from left to right. *)
Fixpoint total (first n : nat) (f : nat -> T) : T :=
  match n with
  | 0 => f first
  | S m => total first m f [+] f (first + S m)
  end.

Definition dot (c basis : nat -> T) := total 0 p (fun i => c i [*] basis i).

(** Function [i] of degree [j+1] has one term from function [i] of degree [j] and one from
    function [i+1]. A term whose function is not alive is left out, with no addition. *)
Definition join (j i : nat) (from_same from_next : T) : T :=
  if i <? p - j then from_next else if i <? p then from_same [+] from_next else from_same.

Fixpoint basis_triangle (fall : nat -> nat -> T) (degree : nat) : nat -> T :=
  match degree with
  | 0 => fun _ => one A
  | S j =>
      let N := basis_triangle fall j in
      row p (fun i => join j i (rising i (i + S j) [*] N i) (fall (S i) (S i + S j) [*] N (S i)))
  end.

Definition cox_de_boor := basis_triangle falling p.
Definition cox_de_boor_rho := basis_triangle one_minus_rising p.

Fixpoint point_triangle (fall : nat -> nat -> T) (c : nat -> T) (level : nat) : nat -> T :=
  match level with
  | 0 => c
  | S j =>
      let d := point_triangle fall c j in
      row p (fun i => fall i (i + (p - j)) [*] d (pred i) [+] rising i (i + (p - j)) [*] d i)
  end.

Definition de_boor c := point_triangle falling c p p.
Definition de_boor_tau c := point_triangle one_minus_rising c p p.

(** A polynomial scheme on the homogeneous points and on the weights, then one division. *)
Definition quotient (curve : (nat -> T) -> T) (w c : nat -> T) :=
  curve (fun i => w i [*] c i) [/] curve w.

Definition quotient_basis (basis w : nat -> T) i := w i [*] basis i [/] dot w basis.

(** Casciola, "A Recurrence Relation for Rational B-Splines": the weights w^[h]. *)
Fixpoint weight_triangle (w : nat -> T) (level : nat) : nat -> T :=
  match level with
  | 0 => w
  | S h =>
      let v := weight_triangle w h in
      row p (fun i => let b := i + (p - h) in
                      (left i [*] v i [+] right b [*] v (pred i)) [/] width i b)
  end.

(** Casciola's (4). *)
Fixpoint casciola_4_triangle (w : nat -> T) (degree : nat) : nat -> T :=
  match degree with
  | 0 => fun _ => one A
  | S j =>
      let R := casciola_4_triangle w j in
      let below := weight_triangle w (p - j) in
      let here := weight_triangle w (p - S j) in
      let rho i := R i [/] (width i (i + S j) [*] below i) in
      row p (fun i => join j i (left i [*] here i [*] rho i)
                               (right (S i + S j) [*] here i [*] rho (S i)))
  end.

Definition casciola_4 w := casciola_4_triangle w p.

(** Casciola's (5). *)
Fixpoint casciola_5_triangle (w c : nat -> T) (level : nat) : nat -> T :=
  match level with
  | 0 => c
  | S j =>
      let d := casciola_5_triangle w c j in
      let v := weight_triangle w j in
      let next := weight_triangle w (S j) in
      row p (fun i => let b := i + (p - j) in
                      (left i [*] d i [*] v i [+] right b [*] d (pred i) [*] v (pred i))
                        [/] (width i b [*] next i))
  end.

Definition casciola_5 w c := casciola_5_triangle w c p p.

(** Casciola's (6): the X of degree [j+1], from the R of degree [j]. *)
Definition casciola_6_terms (w : nat -> T) (j : nat) (R : nat -> T) : nat -> T :=
  let rho i := R i [/] width i (i + S j) in
  row p (fun i => join j i (left i [*] rho i)
                           (right (S i + S j) [*] rho (S i) [*] (w i [/] w (S i)))).

(** [summand i X] is what X_i adds to the normalising sum: itself, except in the paper's
    section 5, which leaves out the terms of zero weight. *)
Fixpoint casciola_6_triangle (summand : nat -> T -> T) (w : nat -> T) (degree : nat) : nat -> T :=
  match degree with
  | 0 => fun _ => one A
  | S j =>
      let X := casciola_6_terms w j (casciola_6_triangle summand w j) in
      let sum := total (p - S j) (S j) (fun i => summand i (X i)) in
      row p (fun i => X i [/] sum)
  end.

Definition casciola_6 w := casciola_6_triangle (fun _ X => X) w p.

(** ** Any scheme, as src/scheme/engine.typed.c runs it *)

(** A scheme that gives points yields basis function [i] from these coefficients. *)
Definition unit_vector (i k : nat) := if k =? i then one A else zero A.

Definition evaluate (s : scheme) (rational : bool) (wanted : result) (w c : nat -> T) : T :=
  let points := match wanted with Basis i => unit_vector i | Curve => c end in
  let weights := if rational then w else fun _ => one A in
  let by_points curve := if rational then quotient curve w points else curve points in
  let by_basis N :=
    match wanted with
    | Basis i => if rational then quotient_basis N w i else N i
    | Curve => by_points (fun d => dot d N)
    end in
  let by_rational_basis R := match wanted with Basis i => R i | Curve => dot c R end in
  match s with
  | CoxDeBoor => by_basis cox_de_boor
  | CoxDeBoorRho => by_basis cox_de_boor_rho
  | DeBoor => by_points de_boor
  | DeBoorTau => by_points de_boor_tau
  | Casciola4 => by_rational_basis (casciola_4 weights)
  | Casciola5 => casciola_5 weights points
  | Casciola6 => by_rational_basis (casciola_6 weights)
  end.

End Model.
