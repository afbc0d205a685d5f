(** src/evaluate/kernels/sums.h at one parameter, in the order of the C code. A [triple] is here a
    pair with its size, until [enclose] makes it a ball. *)

From Coq Require Export List.
From Knotary Require Import Model.
From Knotary Require Export Machine.
Export ListNotations.

(** One axis of a query. Knots and parameter are pairs, with the span from knot p to knot p + 1. *)
Record task (T : Type) := Task {
  degree : nat;
  order : nat;
  differenced : bool;
  all_doubles : bool;
  least_share : T;
  widest : T;
  knot : nat -> T * T;
  parameter : T * T;
  runs : nat (** how many orders are computed, each of which adds the doubt *)
}.
Arguments Task {T}.
Arguments degree {T}.
Arguments order {T}.
Arguments differenced {T}.
Arguments all_doubles {T}.
Arguments least_share {T}.
Arguments widest {T}.
Arguments knot {T}.
Arguments parameter {T}.
Arguments runs {T}.

(** The constants of kernels.h and direct.c. *)
Definition pair_depth := 3%nat.
Definition basis_depth (p : nat) := (8 * p)%nat.
Definition sum_depth (a b terms : nat) := (a + b + terms + 2)%nat.
Definition share_bits (axes p : nat) := (550 / axes / Nat.max p 1)%nat.
Definition width_bits (axes asked : nat) := (150 / axes / S asked)%nat.
Definition kernel_degree := 60%nat.
Definition highest_order := 20%nat.
Definition max_axes := 3%nat.

Section Model.
Context {T : Type} (M : machine T).

Local Infix "[+]" := (fadd M) (at level 50, left associativity).
Local Infix "[-]" := (fsub M) (at level 50, left associativity).
Local Infix "[*]" := (fmul M) (at level 40, left associativity).
Local Infix "[/]" := (fdiv M) (at level 40, left associativity).

Definition whole (n : nat) := constant M (Z.of_nat n) 0.
Definition power (e : Z) := constant M 1 e.

Definition product (a b : triple T) :=
  Triple (high a [*] high b)
         (fma M (high a) (low b) (fma M (low a) (high b) (product_error M (high a) (high b))))
         (bound a [*] bound b).

Definition plus (a b : triple T) :=
  Triple (high a [+] high b) (low a [+] (sum_error M (high a) (high b) [+] low b))
         (bound a [+] bound b).

Definition share_of (a width : triple T) :=
  let inverse := whole 1 [/] high width in
  let q := high a [*] inverse in
  let rest := fma M (fneg M q) (low width) (fma M (fneg M q) (high width) (high a) [+] low a) in
  Triple q (rest [*] inverse) (bound a [*] inverse).

(** For a number that is not negative, the high part serves as the size. *)
Definition resized (a : triple T) := Triple (high a) (low a) (high a).

Definition distance (doubles : bool) (a b : T * T) :=
  let first := fst a [+] fneg M (fst b) in
  let error := sum_error M (fst a) (fneg M (fst b)) in
  if doubles then Triple first error first else
  let rest := error [+] snd a [-] snd b in
  let second := first [+] rest in Triple second (sum_error M first rest) second.

Section Levels.
Variables before after : nat -> triple T. (** C's [left] and [right] *)

(** From degree [q] to [q + 1], with the factors [up] and [down] for each share. *)
Definition raise_degree q (up down basis : nat -> triple T) :=
  let share := row q (fun i => share_of (basis i) (plus (before (q - i)) (after i))) in
  row (S q) (fun i =>
    match i with
    | O => product (down i) (share i)
    | S k => let carried := product (up k) (share k) in
             if (i <=? q)%nat then plus carried (product (down i) (share i)) else carried
    end).

Definition slope (y : T) := Triple y (whole 0) y.
Definition slope_down (y : T) := Triple (fneg M y) (whole 0) y.

(** Derivative [d] of degree [j]: the last [d] levels are those of a derivative. *)
Fixpoint levels (by_parts : bool) (d j : nat) : nat -> triple T :=
  match j, d with
  | O, O => fun _ => slope (whole 1)
  | O, S _ => fun _ => slope (whole 0)
  | S q, O =>
      let next := raise_degree q (fun i => before (q - i)) after (levels false O q) in
      fun i => resized (next i)
  | S q, S e =>
      raise_degree q (fun _ => slope (whole j))
        (fun _ => slope_down (whole (if by_parts then O else j))) (levels false e q)
  end.

End Levels.

Section Axis.
Variable a : task T.

Definition knot_before k := knot a (degree a - k).
Definition knot_after k := knot a (S (degree a) + k).
Definition to_left k := distance (all_doubles a) (parameter a) (knot_before k).
Definition to_right k := distance (all_doubles a) (knot_after k) (parameter a).

Definition basis :=
  levels (row (Nat.pred (degree a)) to_left) (row (Nat.pred (degree a)) to_right)
         (differenced a) (order a) (degree a).

Definition smaller x y := if at_most M x y then x else y.

Definition unless_zero (d : triple T) (other : T * T) :=
  let trace := if all_doubles a then high d
               else fabs M (high d) [+] (fabs M (snd (parameter a)) [+] fabs M (snd other)) in
  if equal M trace (whole 0) then widest a else high d.

Fixpoint nearest (n : nat) :=
  match n with
  | O => widest a
  | S k => smaller (nearest k) (smaller (unless_zero (to_left k) (knot_before k))
                                        (unless_zero (to_right k) (knot_after k)))
  end.

Definition whole_width :=
  high (to_left (Nat.pred (degree a))) [+] high (to_right (Nat.pred (degree a))).

Definition raw_doubt (near : T) :=
  if all_doubles a then whole 0 else
  whole (16 * degree a) [*] power (-53) [*] power (-53)
    [*] (fabs M (fst (parameter a)) [/] near [+] whole 1).

(** [None] stands for the NaN with which the C code refuses. Degree 0 measures nothing. *)
Definition measure : option T :=
  if (degree a =? 0)%nat then Some (whole 0) else
  let near := nearest (degree a) in
  let width := whole_width in
  let doubt := raw_doubt near in
  if (all_doubles a || at_most M (fabs M doubt) (power (-60))) && at_most M (power (-1021)) near
     && at_most M (least_share a [*] width) near && at_most M width (widest a)
  then Some doubt else None.

End Axis.

(** The doubts of all axes, added to [start]. *)
Fixpoint doubts (start : T) (axes : list (task T)) : option T :=
  match axes with
  | [] => Some start
  | a :: rest =>
      match measure a with
      | Some doubt => doubts (Nat.iter (runs a) (fun total => total [+] doubt) start) rest
      | None => None
      end
  end.

(** [sum] and [sum_pairs], of [n + 1] terms. *)
Fixpoint products (a b : nat -> triple T) (n : nat) :=
  match n with
  | O => product (a O) (b O)
  | S k => plus (products a b k) (product (a n) (b n))
  end.

Definition of_pair (c : T * T) := Triple (fst c) (snd c) (fabs M (fst c)).

(** direct.c's [contract]. A net has an index for each axis. *)
Fixpoint contract (axes : list (task T)) : (list nat -> T * T) -> triple T :=
  match axes with
  | [] => fun net => of_pair (net [])
  | a :: rest =>
      let functions := basis a in
      let inner := contract rest in
      fun net => products functions (fun i => inner (fun js => net (i :: js))) (degree a)
  end.

Fixpoint depth_of (axes : list (task T)) :=
  match axes with
  | [] => pair_depth
  | a :: rest => sum_depth (basis_depth (degree a)) (depth_of rest) (S (degree a))
  end.

(** direct.c's [basis_function]: [so_far] times one function of each axis. *)
Fixpoint times_functions (so_far : triple T) (axes : list (task T)) (index : list nat) :=
  match axes with
  | [] => so_far
  | a :: rest => times_functions (product so_far (basis a (hd O index))) rest (tl index)
  end.

Definition basis_function (a : task T) rest index (weight : option (T * T)) :=
  let plain := times_functions (basis a (hd O index)) rest (tl index) in
  match weight with Some w => product plain (of_pair w) | None => plain end.

Definition enclose (a : triple T) (depth : nat) (doubt : T) :=
  let roundings := constant M (Z.of_nat depth * Z.of_nat depth) 0 [*] power (-53) [*] power (-53) in
  Triple (high a [+] low a) (sum_error M (high a) (low a))
         (bound a [*] ((roundings [+] doubt) [*] constant M (2 ^ 40 + 1) (-40))).

(** What [direct_enclose] gives for one number of a value, and for one basis function. *)
Definition value_ball axes net :=
  option_map (enclose (contract axes net) (depth_of axes)) (doubts (whole 0) axes).

Definition basis_ball a rest index weight :=
  option_map (enclose (basis_function a rest index weight) (depth_of (a :: rest)))
             (doubts (whole 0) (a :: rest)).

(** The guards that [direct_new] sets, for a query of the order [asked] along this axis. *)
Definition guards (axes p asked : nat) :=
  (power (- Z.of_nat (share_bits axes p)), power (Z.of_nat (width_bits axes asked))).

(** ** pair_net.h and grid_lines.c *)

Definition is_within (x : triple T) share := at_most M (bound x) (share [*] fabs M (high x)).
Definition all_finite (x : triple T) := finite M (high x) && finite M (low x) && finite M (bound x).
Definition no_pair := let nan := whole 0 [/] whole 0 in (nan, nan).

Definition pair_in_range (x : triple T) :=
  if all_finite x && (equal M (high x) (whole 0) || at_most M (power (-200)) (fabs M (high x)))
  then (high x, low x) else no_pair.

Definition pair_of x := if is_within x (constant M 9 (-106)) then pair_in_range x else no_pair.

(** [curve_doubt] is 2^(-70 - spare): it doubles until each ball is within it, or none is spare. *)
Fixpoint widen (x : triple T) (spare : nat) : option nat :=
  if is_within x (power (-70 - Z.of_nat spare)) then Some spare
  else match spare with O => None | S fewer => widen x fewer end.

Fixpoint widen_all (line : list (triple T)) (spare : nat) : option nat :=
  match line with
  | [] => Some spare
  | x :: rest => match widen x spare with Some fewer => widen_all rest fewer | None => None end
  end.

(** [line] has every ball of the line's curve, and [column] those that are alive. *)
Definition line_ball (inner : task T) (line : list (triple T)) (column : nat -> triple T) :=
  match widen_all line 36, doubts (whole 0) [inner] with
  | Some spare, Some doubt =>
      Some (enclose (contract [inner] (fun js => pair_in_range (column (hd O js))))
          (depth_of [inner])
                    (doubt [+] power (-70 - Z.of_nat spare)))
  | _, _ => None
  end.

End Model.
