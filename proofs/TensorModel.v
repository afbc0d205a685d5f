(** The model of src/scheme/derivative.typed.c and engine.typed.c: any order of derivative along
    any number of axes, by the kernels that run on homogeneous points. *)

From Coq Require Import Arith List.
From Knotary Require Export Model.
Import ListNotations.

(** [whole] converts an integer, which a short format may round. [fused a b c] is a b + c. *)
Record extended (T : Type) := {
  basic :> arithmetic T;
  negate : T -> T;
  whole : nat -> T;
  fused : T -> T -> T -> T
}.
Arguments basic {T}.
Arguments negate {T}.
Arguments whole {T}.
Arguments fused {T}.

Inductive kernel := Cox | CoxRho | Bsplvb | Boor | BoorTau | BoorFma.

(** One span of one axis, and the order of derivative along it. *)
Record axis (T : Type) := Axis { degree : nat; order : nat; knots : nat -> T; parameter : T }.
Arguments Axis {T}.
Arguments degree {T}.
Arguments order {T}.
Arguments knots {T}.
Arguments parameter {T}.

Section Model.
Context {T : Type} (A : extended T).

Local Infix "[+]" := (add A) (at level 50, left associativity).
Local Infix "[-]" := (sub A) (at level 50, left associativity).
Local Infix "[*]" := (mul A) (at level 40, left associativity).
Local Infix "[/]" := (div A) (at level 40, left associativity).

(** De Boor's BSPLVB. Its first sum starts from zero. *)
Fixpoint bsplvb_triangle p t x (j : nat) : nat -> T :=
  match j with
  | 0 => fun _ => one A
  | S j =>
      let N := bsplvb_triangle p t x j in
      let share i := N i [/] (right A t x (i + S j) [+] left A t x i) in
      row p (fun i =>
        let saved := if i <? p - j then zero A else left A t x i [*] share i in
        if i <? p then saved [+] right A t x (S i + S j) [*] share (S i) else saved)
  end.

Fixpoint fused_triangle p t x (c : nat -> T) (level : nat) : nat -> T :=
  match level with
  | 0 => c
  | S j =>
      let d := fused_triangle p t x c j in
      row p (fun i => let b := i + (p - j) in
                      fused A (rising A t x i b) (d i) (falling A t x i b [*] d (pred i)))
  end.

Definition bsplvb p t x := bsplvb_triangle p t x p.
Definition de_boor_fma p t x c := fused_triangle p t x c p p.

(** Derivative [d] of the basis: the kernel's basis of degree [p - d], raised [d] times. *)
Fixpoint basis_derivative (basis : nat -> (nat -> T) -> T -> nat -> T) (d p : nat) t x : nat -> T :=
  match d, p with
  | 0, _ => basis p t x
  | S _, 0 => fun _ => zero A
  | S e, S q =>
      let b := basis_derivative basis e q (fun i => t (S i)) x in
      let share := row q (fun i => b i [*] whole A p [/] width A t (S i) (S i + p)) in
      row p (fun i => match i with
                      | 0 => negate A (share i)
                      | S k => if i <? p then share k [+] negate A (share i) else share k
                      end)
  end.

(** Derivative [d] of a curve: the kernel, on coefficients that are differenced [d] times. *)
Fixpoint point_derivative (curve : nat -> (nat -> T) -> T -> (nat -> T) -> T) (d p : nat) t x c :=
  match d, p with
  | 0, _ => curve p t x c
  | S _, 0 => zero A
  | S e, S q =>
      point_derivative curve e q (fun i => t (S i)) x
        (row q (fun i => (c (S i) [-] c i) [*] whole A p [/] width A t (S i) (S i + p)))
  end.

Definition basis_along basis (a : axis T) :=
  basis_derivative basis (order a) (degree a) (knots a) (parameter a).

Definition along (s : kernel) (a : axis T) : (nat -> T) -> T :=
  let by_basis basis :=
    let b := basis_along basis a in
    fun c => if degree a <? order a then zero A else dot A (degree a) c b in
  let by_points curve := point_derivative curve (order a) (degree a) (knots a) (parameter a) in
  match s with
  | Cox => by_basis (cox_de_boor A)
  | CoxRho => by_basis (cox_de_boor_rho A)
  | Bsplvb => by_basis bsplvb
  | Boor => by_points (de_boor A)
  | BoorTau => by_points (de_boor_tau A)
  | BoorFma => by_points de_boor_fma
  end.

(** Along u, then along v, and so on. A coefficient has one index for each axis. *)
Fixpoint tensor (s : kernel) (axes : list (axis T)) (c : list nat -> T) : T :=
  match axes with
  | [] => c []
  | a :: rest =>
      let curve := along s a in
      tensor s rest (fun others => curve (row (degree a) (fun i => c (i :: others))))
  end.

Definition tensor_quotient s axes (w c : list nat -> T) :=
  tensor s axes (fun i => w i [*] c i) [/] tensor s axes w.

End Model.
