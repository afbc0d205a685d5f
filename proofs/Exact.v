(** Over the reals every scheme equals its definition: the rounding theorems, with u = 0. *)

From Knotary Require Export Casciola Normwise BSpline.

Lemma no_error k scale exact computed :
  error_bound (u no_rounding) k scale exact computed -> computed = exact.
Proof.
  unfold error_bound, gamma. simpl. rewrite Rmult_0_r. intros H. specialize (H Rlt_0_1).
  split_Rabs; lra.
Qed.

Section Exact.
Variables (p : nat) (t : nat -> R) (x : R).
Hypothesis Hspan : span p t x.

Theorem cox_de_boor_exact i : (i <= p)%nat -> cox_de_boor reals p t x i = N p t x i.
Proof. intros. eapply no_error, (cox_de_boor_basis_error no_rounding); auto. Qed.

Theorem cox_de_boor_rho_exact i : (i <= p)%nat -> cox_de_boor_rho reals p t x i = N p t x i.
Proof. intros. eapply no_error, (cox_de_boor_rho_basis_error no_rounding); auto. Qed.

Theorem de_boor_exact c : de_boor reals p t x c = spline p t x c.
Proof. eapply no_error, (de_boor_curve_error no_rounding); auto. Qed.

Theorem de_boor_tau_exact c : de_boor_tau reals p t x c = spline p t x c.
Proof.
  eapply no_error, (de_boor_tau_curve_error no_rounding p t x Hspan (sum_f_R0 (magnitudes c) p)).
  intros i. apply (term_le_sum (magnitudes c)). intros. apply Rabs_pos.
Qed.

Variable w : nat -> R.
Hypothesis Hw : positive_weights p w.

Theorem casciola_4_exact i : (i <= p)%nat -> casciola_4 reals p t x w i = rational_basis p t x w i.
Proof. intros. eapply no_error, (casciola_4_basis_error no_rounding); auto. Qed.

Theorem casciola_5_exact c : casciola_5 reals p t x w c = rational_spline p t x w c.
Proof. eapply no_error, (casciola_5_curve_error no_rounding); auto. Qed.

Theorem casciola_6_exact i : (i <= p)%nat -> casciola_6 reals p t x w i = rational_basis p t x w i.
Proof. intros. eapply no_error, (casciola_6_basis_error no_rounding); auto. Qed.

End Exact.

(** The same, against the textbook B-splines [0 .. last] of a whole knot sequence. *)
Section Whole.
Variables (t : nat -> R) (x : R) (p first last : nat).
Hypothesis sorted : nondecreasing t.
Hypothesis in_span : t (first + p)%nat <= x < t (first + S p)%nat.
Hypothesis enough : (first + p <= last)%nat.

Theorem de_boor_is_sum_over_basis c :
  de_boor reals p (window first t) x (window first c) = sum i to last, c i * B t p i x.
Proof. rewrite de_boor_exact by now apply window_span. now apply spline_is_sum. Qed.

Variable w : nat -> R.
Hypothesis Hw : positive_weights p (window first w).

(** Casciola's definition (2). *)
Definition definition_2 i := w i * B t p i x / (sum j to last, w j * B t p j x).

Lemma rational_basis_is_definition i :
  rational_basis p (window first t) x (window first w) i = definition_2 (first + i).
Proof.
  unfold rational_basis. now rewrite N_is_B, (spline_is_sum _ _ sorted _ _ in_span _ last).
Qed.

Theorem casciola_4_is_definition i : (i <= p)%nat ->
  casciola_4 reals p (window first t) x (window first w) i = definition_2 (first + i).
Proof. intros. rewrite casciola_4_exact; auto using window_span, rational_basis_is_definition. Qed.

Theorem casciola_6_is_definition i : (i <= p)%nat ->
  casciola_6 reals p (window first t) x (window first w) i = definition_2 (first + i).
Proof. intros. rewrite casciola_6_exact; auto using window_span, rational_basis_is_definition. Qed.

Theorem casciola_5_is_definition c :
  casciola_5 reals p (window first t) x (window first w) (window first c) =
  sum i to last, c i * definition_2 i.
Proof.
  rewrite casciola_5_exact, (sum_window _ first p last); auto using window_span.
  - apply sum_eq. intros. now rewrite rational_basis_is_definition.
  - intros. unfold definition_2. rewrite (B_dead t x sorted p first in_span) by lia. lra.
Qed.

End Whole.
