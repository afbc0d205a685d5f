(** The words in which tests/proofs/sums.c writes what the kernel of sums was given. *)

From Flocq Require Import BinarySingleNaN.
From Knotary Require Export FastReplay SizedModel BallModel Snaps.

Definition pairs_in (numbers : list double) (k : nat) :=
  (nth (2 * k) numbers NAN, nth (2 * k + 1) numbers NAN).

(** The guards are the model's own, not those that the C code reports. *)
Definition task_for (axes p order asked runs : nat) (differenced all_doubles : bool) knots x :=
  let (least_share, widest) := guards doubles axes p asked in
  Task p order differenced all_doubles least_share widest (pairs_in knots) (pairs_in x 0) runs.

Definition guards_for axes p asked := let (a, b) := guards doubles axes p asked in [a; b].

Fixpoint place (axes : list (task double)) (index : list nat) (so_far : nat) :=
  match axes with
  | [] => so_far
  | a :: rest => place rest (tl index) (so_far * S (degree a) + hd O index)
  end.

Definition value_of axes numbers :=
  value_ball doubles axes (fun index => pairs_in numbers (place axes index 0)).

Definition function_in axes index weight :=
  match axes with a :: rest => basis_ball doubles a rest index weight | [] => None end.

(** A rational basis function, as direct.c divides it. *)
Definition weighted_function axes index weights :=
  match function_in axes index (Some (pairs_in weights (place axes index 0))),
    value_of axes weights with
  | Some above, Some below => Some (ball_mul above (ball_invert below))
  | _, _ => None
  end.

Definition line_of (axes : list (task double)) numbers :=
  match axes with
  | [outer; inner] =>
      let column j :=
        value_ball doubles [outer] (fun i => pairs_in numbers (place axes (i ++ [j]) 0)) in
      let refused := Triple NAN NAN NAN in
      let line := map (fun j => match column j with Some ball => ball | None => refused end)
                      (seq 0 (S (degree inner))) in
      line_ball doubles inner line (fun j => nth j line refused)
  | _ => None
  end.

(** A refusal and a radius that is NaN are both shown as nothing. *)
Definition shown (ball : option (triple double)) :=
  match ball with Some b => if is_nan (bound b) then [] else fields b | None => [] end.

Definition shown_pair (c : double * double) := [fst c; snd c].
