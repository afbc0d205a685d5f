(** Each headline theorem on one spline, with every hypothesis discharged: degree 2, the knots
    0, 0, 0, 1, 2, 3, ..., x = 1/4, the points 1, -2, 3 and the weights 1, 1/2, 2. *)

From Coq Require Import Floats List.
From Flocq Require Import Core BinarySingleNaN PrimFloat.
From Knotary Require Import Bernstein Binary64 Exact Grades.
Import ListNotations.

Definition t i := INR (i - 2).
Definition x := / 4.
Definition c i := nth i [1; -2; 3] 0.
Definition w i := nth i [1; / 2; 2] 0.

Lemma sorted : nondecreasing t.
Proof. intros a b H. apply le_INR. lia. Qed.

Lemma inside : t (0 + 2) <= x < t (0 + 3).
Proof. unfold t, x. simpl. lra. Qed.

Lemma in_span : span 2 t x.
Proof. exact (window_span t x sorted 2 0 inside). Qed.

Ltac each_index := intros [|[|[|?]]] ?; try lia; unfold w, c; simpl; try split_Rabs; lra.

Lemma weights : positive_weights 2 w.
Proof. each_index. Qed.

Lemma points : bounded_by 2 3 c.
Proof. each_index. Qed.

Lemma alive : (1 <= 2)%nat.
Proof. lia. Qed.

(** ** Over the reals *)

Example the_basis : N 2 t x 0 = 9 / 16 /\ N 2 t x 1 = 13 / 32 /\ N 2 t x 2 = 1 / 32.
Proof. unfold N, piece, rise, fall, t, x. simpl. repeat split; lra. Qed.

Example nonnegative := nonnegativity t x sorted 2 1.
Example supported := local_support t x sorted 2 3 ltac:(left; unfold t, x; simpl; lra).
Example unity := partition_of_unity t x sorted 2 0 inside 4 ltac:(lia).
Example de_boor_sum := de_boor_is_sum_over_basis t x 2 0 2 sorted inside (le_n _) c.
Example fourth := casciola_4_is_definition t x 2 0 2 sorted inside (le_n _) w weights 1 alive.
Example fifth := casciola_5_is_definition t x 2 0 2 sorted inside (le_n _) w weights c.
Example sixth := casciola_6_is_definition t x 2 0 2 sorted inside (le_n _) w weights 1 alive.

(** ** With 53 bits *)

Definition r := to_nearest 53 eq_refl.

Lemma u_53 : u r = / 9007199254740992.
Proof. apply to_nearest_u. Qed.

Ltac small := rewrite ?u_53; simpl; lra.

Example cox_basis := cox_de_boor_basis_error r 2 t x in_span 1 alive ltac:(small).
Example cox_curve := cox_de_boor_curve_error r 2 t x in_span c ltac:(small).
Example de_boor_curve := de_boor_curve_error r 2 t x in_span c ltac:(small).
Example tau_curve := de_boor_tau_curve_error r 2 t x in_span 3 c points ltac:(small).
Example rho_total := cox_de_boor_rho_total_error r 2 t x in_span ltac:(small).
Example rho_basis := cox_de_boor_rho_basis_error r 2 t x in_span 1 alive ltac:(small).
Example rho_curve := cox_de_boor_rho_curve_error r 2 t x in_span 3 c points ltac:(small).
Example cox_rational :=
  cox_de_boor_rational_basis_error r 2 t x in_span w weights 1 alive ltac:(small).
Example cox_quotient := cox_de_boor_quotient_error r 2 t x in_span w weights c ltac:(small).
Example de_boor_quotient := de_boor_quotient_error r 2 t x in_span w weights c ltac:(small).
Example basis_4 := casciola_4_basis_error r 2 t x w in_span weights 1 alive ltac:(small).
Example curve_4 := casciola_4_curve_error r 2 t x w in_span weights c ltac:(small).
Example curve_5 := casciola_5_curve_error r 2 t x w in_span weights c ltac:(small).
Example basis_6 := casciola_6_basis_error r 2 t x w in_span weights 1 alive ltac:(small).
Example curve_6 := casciola_6_curve_error r 2 t x w in_span weights c ltac:(small).

Lemma denominator : spline 2 t x w = 53 / 64.
Proof.
  unfold spline. cbn [sum_f_R0]. destruct the_basis as (-> & -> & ->). unfold w. simpl. lra.
Qed.

Example tau_quotient := de_boor_tau_quotient_error r 2 t x in_span w c 6 2 weights
  ltac:(each_index) ltac:(each_index) ltac:(rewrite denominator; unfold gamma; small) ltac:(small).
Example rho_quotient := cox_de_boor_rho_quotient_error r 2 t x in_span w c 6 2 weights
  ltac:(each_index) ltac:(each_index) ltac:(rewrite denominator; unfold gamma; small) ltac:(small).

(** ** In binary64 *)

Definition bits l i := Prim2B (sequence l i).
Definition t64 := bits [0; 0; 0; 1; 2; 3]%float.
Definition c64 := bits [1; -2; 3]%float.
Definition w64 := bits [1; 0.5; 2]%float.

Lemma in_span_64 y : 0 <= real y <= 1 -> span 2 (values _ _ t64) (real y).
Proof.
  change (values _ _ t64) with (fun i => real (sequence [0; 0; 0; 1; 2; 3]%float i)).
  generalize (real y). intros z Z. split; [|fractions; lra..].
  intros [|[|[|[|[|[|a]]]]]] [|[|[|[|[|[|b]]]]]] H; try lia; fractions; lra.
Qed.

Lemma admissible_64 : admissible 2 (values _ _ t64) (real 0.25) true Curve (values _ _ w64).
Proof.
  split; [apply in_span_64; fractions; lra|]. split; [|exact I].
  change (values _ _ w64) with (fun i => real (sequence [1; 0.5; 2]%float i)).
  intros _ [|[|[|?]]] ?; try lia; fractions; lra.
Qed.

Example in_binary64 :=
  proj2 (ieee_error 53 1024 eq_refl eq_refl 2 t64 (Prim2B 0.25) Casciola6 true Curve _ w64 c64
                    eq_refl admissible_64 ltac:(now vm_compute)) ltac:(small).

(** At 2^-600 the last basis value, 2^-1201, underflows: [ieee_error] does not apply, and
    [ieee_underflow_covered] does. *)
Example underflows :
  in_range 53 1024 eq_refl eq_refl 2 t64 (Prim2B 0x1p-600) false CoxDeBoor false (Basis 2) t64 t64
  = false.
Proof. now vm_compute. Qed.

Lemma near_zero : span 2 (values _ _ t64) (real 0x1p-600).
Proof. apply in_span_64. fractions. lra. Qed.

Example with_underflow :=
  ieee_underflow_covered 53 1024 eq_refl eq_refl 2 t64 (Prim2B 0x1p-600) CoxDeBoor Curve c64
    ltac:(lia) (or_introl eq_refl) ltac:(split; [exact near_zero|easy]) ltac:(now vm_compute)
    ltac:(small).

Ltac in_binary64 theorem :=
  exact (theorem radix2 53%Z (-1074)%Z Z.even eq_refl ltac:(lia) 2%nat _ _ near_zero
           (fun k _ => generic_format_B2R 53 1024 (t64 k))
           (generic_format_B2R 53 1024 (Prim2B 0x1p-600))).

Ltac tiny := change (Relative.u_ro radix2 53) with (u r); small.

Example basis_underflow :=
  ltac:(in_binary64 cox_de_boor_underflow_error) 2%nat (le_n _) ltac:(tiny).
Example curve_underflow :=
  ltac:(in_binary64 cox_de_boor_curve_underflow_error) c 3 points ltac:(tiny).
Example point_underflow := ltac:(in_binary64 de_boor_underflow_error) c 3 points ltac:(tiny).

(** ** Bernstein coefficients: the weights, on the first half of the interval *)

Example positive_polynomial := bernstein_positive 2 w x weights ltac:(unfold x; lra).
Example positive_half :=
  bernstein_subinterval 2 w (fun i => nth i [1; 3 / 4; 1] 0) 0 (/ 2) weights ltac:(lra) ltac:(lra)
    ltac:(intros; unfold bernstein, w; simpl; field).
