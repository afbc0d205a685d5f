(** Checks for the files that tests/proofs/tensor.c and insertion.c write from the
    running C code. *)

From Flocq Require Import Core BinarySingleNaN PrimFloat.
From Knotary Require Export Replay Fractions Grades TensorIeee.

Local Notation float := Coq.Floats.PrimFloat.float.

Definition binary64_extended := ieee_extended 53 1024 eq_refl eq_refl.

(** Coq's primitive floats have no fused operation, so Flocq's stands in. *)
Definition hardware_extended : extended float := {|
  basic := hardware;
  negate := Coq.Floats.PrimFloat.opp;
  whole n := B2Prim (whole binary64_extended n);
  fused a b c := B2Prim (fused binary64_extended (Prim2B a) (Prim2B b) (Prim2B c))
|}.

Theorem hardware_performs job :
  Prim2B (perform hardware_extended (fun y => y) job) = perform binary64_extended Prim2B job.
Proof.
  apply (perform_related (fun a b => Prim2B a = b)); [split|reflexivity].
  - exact hardware_is_binary64.
  - intros a ? <-. apply opp_equiv.
  - intros. apply Prim2B_B2Prim.
  - intros a ? b ? c ? <- <- <-. apply Prim2B_B2Prim.
Qed.

(** ** Bits *)

Definition axis_of p d t (x : float) := Axis p d (sequence t) x.

(** The place of a coefficient in the C code's array. *)
Fixpoint flat (axes : list (axis float)) (indices : list nat) (place : nat) :=
  match axes, indices with
  | a :: rest, i :: others => flat rest others (place * S (degree a) + i)
  | _, _ => place
  end.

(** Tasks, each with what the C code gave: the spline's value, and each basis function's as that
    of a unit vector. The sum that picks one from a row changes at most the sign of a zero. *)
Definition evaluated s (rational : bool) axes w c (outputs : list float) :=
  let spline c :=
    let net numbers indices := numbers (flat axes indices 0) in
    if rational then Rational s axes (net (sequence w)) (net c) else Polynomial s axes (net c) in
  let functions := seq 0 (length c) in
  let row := match axes with
             | [a] => if gives_basis s && negb rational then map (BasisValue s a) functions else []
             | _ => []
             end%bool in
  combine (map (fun i => spline (unit_vector hardware i)) functions ++ [spline (sequence c)])
    outputs
  ++ combine row outputs.

Definition refined p t added w c (new_w new_c : list float) :=
  let each job := map (job : nat -> task float) (seq 0 (length c + length added)) in
  let plain c := each (NewPoint p (sequence t) added (sequence c)) in
  combine (plain w) new_w ++
  combine (if w then plain c
           else each (NewRationalPoint p (sequence t) added (sequence w) (sequence c)))
          new_c.

Definition same_bits {T} (A : extended T) read (bits : T -> spec_float)
  (runs : list (task float * float)) :=
  let seen job y := bits match job with BasisValue _ _ _ => add A y (zero A) | _ => y end in
  runs <> [] /\
  map (fun '(job, _) => seen job (perform A read job)) runs =
  map (fun '(job, y) => seen job (read y)) runs.

Definition same_bits_f64 := same_bits hardware_extended (fun y => y) Prim2SF.
Definition same_bits_f32 := same_bits (ieee_extended 24 128 eq_refl eq_refl) to_binary32 B2SF.

Ltac replay := split; [discriminate|Replay.replay].

(** ** Constants *)

Definition graded p polynomial rational eighths :=
  (allowed_roundings p false, allowed_roundings p true, underflow_eighths p) =
  (polynomial, rational, eighths).

Fixpoint axes_of (shape : list (nat * nat)) (t : nat -> nat -> R) (x : nat -> R) :=
  match shape with
  | [] => []
  | (p, d) :: rest => Axis p d (t O) (x O) :: axes_of rest (next t) (next x)
  end.

(** What src/scheme/bounds.c says of a kernel, for these degrees and orders. *)
Definition claim s (basis rational : bool) scale k shape := forall r t x w c i,
  let axes := axes_of shape t x in
  let A := extended_by (rnd r) in
  Forall on_span axes -> (forall i, 0 < w i) -> (i <= fst (hd (O, O) shape))%nat ->
  match rational, (basis && gives_basis s)%bool, axes with
  | true, _, _ =>
      error_bound (u r) k (tensor_scale scale axes (fun i => w i * c i) / tensor_value axes w)
                  (tensor_value axes (fun i => w i * c i) / tensor_value axes w)
                  (tensor_quotient A s axes w c)
  | false, true, [a] =>
    error_bound (u r) k (basis_size a i) (exact_basis a i) (kernel_basis A s a i)
  | false, _, _ =>
      error_bound (u r) k (tensor_scale scale axes c) (tensor_value axes c) (tensor A s axes c)
  end.

Ltac by_theorem theorem :=
  lazymatch goal with |- claim ?s _ _ _ _ _ =>
    intros r t x w c i axes A H W I;
    first [ exact (theorem r s axes c H)
          | exact (theorem r s _ i eq_refl (Forall_inv H) I)
          | refine (theorem r s axes w c eq_refl H _ W); now repeat constructor ]
  end.

(** ** Scales: what src/check/scales.c computes in doubles is the theorems' S or M *)

Definition same_scale scale axes c (computed : float) :=
  let exact := tensor_scale scale (map (read_axis real) axes)
                            (fun indices => real (sequence c (flat axes indices 0))) in
  Rabs (real computed - exact) * 100000000000000 <= exact.

Ltac compare_scales :=
  lazy -[real Rplus Rmult Rminus Ropp Rinv Rabs Rmax Rle IZR]; compare_fractions.
