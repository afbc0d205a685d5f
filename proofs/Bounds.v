(** The table of proved constants, which src/scheme/bounds.c must equal, and what it means in
    rounded and in IEEE 754 arithmetic. *)

From Flocq Require Import Core BinarySingleNaN.
From Knotary Require Export Ieee Casciola Normwise.

Inductive scale := Componentwise | Normwise.

(** The error is at most gamma(slope * p + offset) times the scale. *)
Inductive bound := Bound (against : scale) (slope offset : nat).

Definition proved (s : scheme) (rational : bool) (wanted : result) : option bound :=
  match s, rational, wanted with
  | CoxDeBoor,    false, Basis _ => Some (Bound Componentwise 5 0)
  | CoxDeBoor,    false, Curve   => Some (Bound Componentwise 6 1)
  | CoxDeBoor,    true,  Basis _ => Some (Bound Componentwise 11 3)
  | CoxDeBoor,    true,  Curve   => Some (Bound Componentwise 12 4)
  | CoxDeBoorRho, false, Basis _ => Some (Bound Normwise 8 0)
  | CoxDeBoorRho, false, Curve   => Some (Bound Normwise 8 2)
  | CoxDeBoorRho, true,  _       => None
  | DeBoor,       false, _       => Some (Bound Componentwise 5 0)
  | DeBoor,       true,  _       => Some (Bound Componentwise 10 2)
  | DeBoorTau,    false, _       => Some (Bound Normwise 8 0)
  | DeBoorTau,    true,  _       => None
  | Casciola4,    _,     Basis _ => Some (Bound Componentwise 12 0)
  | Casciola4,    _,     Curve   => Some (Bound Componentwise 13 1)
  | Casciola5,    _,     _       => Some (Bound Componentwise 12 0)
  | Casciola6,    _,     Basis _ => Some (Bound Componentwise 15 0)
  | Casciola6,    _,     Curve   => Some (Bound Componentwise 16 1)
  end.

Fixpoint largest (n : nat) (c : nat -> R) :=
  match n with O => Rabs (c O) | S m => Rmax (largest m c) (Rabs (c n)) end.

Lemma largest_bounds n c : bounded_by n (largest n c) c.
Proof.
  induction n; intros i I; simpl; [replace i with O by lia; lra|].
  destruct (Nat.eq_dec i (S n)) as [->|]; [apply Rmax_r|].
  eapply Rle_trans; [apply IHn; lia|apply Rmax_l].
Qed.

Section Meaning.
Variables (p : nat) (t : nat -> R) (x : R).

Definition true_value (rational : bool) wanted w c :=
  match wanted with
  | Basis i => if rational then rational_basis p t x w i else N p t x i
  | Curve => if rational then rational_spline p t x w c else spline p t x c
  end.

Definition size against rational wanted w c :=
  match against, wanted with
  | Componentwise, _ => true_value rational wanted w (magnitudes c)
  | Normwise, Basis _ => 1
  | Normwise, Curve => largest p c
  end.

Definition admissible (rational : bool) wanted w :=
  span p t x /\ (rational = true -> positive_weights p w) /\
  match wanted with Basis i => (i <= p)%nat | Curve => True end.

Definition meets (b : bound) u rational wanted w c computed :=
  let (against, slope, offset) := b in
  error_bound u (slope * p + offset) (size against rational wanted w c)
              (true_value rational wanted w c) computed.

Lemma unit_sums f i b : (i <= p)%nat ->
  sum k to p, unit_vector (rounded_by f) i k * b k = b i /\
  sum k to p, magnitudes (unit_vector (rounded_by f) i) k * b k = b i.
Proof.
  intros I. unfold magnitudes, unit_vector. cbn [one zero rounded_by].
  split; rewrite (sum_single _ p i I); try intros k _ ->%Nat.eqb_neq;
    rewrite ?Nat.eqb_refl, ?Rabs_R0, ?Rabs_R1; ring.
Qed.

Lemma unit_bounded f i : bounded_by p 1 (unit_vector (rounded_by f) i).
Proof. intros k _. unfold unit_vector. destruct (k =? i)%nat; simpl; split_Rabs; lra. Qed.

Lemma unit_weights : span p t x ->
  (forall i, N p t x i = rational_basis p t x (fun _ => 1) i) /\
  (forall c, spline p t x c = rational_spline p t x (fun _ => 1) c).
Proof.
  intros H. assert (E : forall i, N p t x i = rational_basis p t x (fun _ => 1) i).
  { intros. unfold rational_basis. rewrite spline_constant by exact H. field. }
  split; [exact E|]. intros. apply sum_eq. intros. now rewrite E.
Qed.

Lemma basis_from_curve f u k b i y : (i <= p)%nat ->
  error_bound u k (sum j to p, magnitudes (unit_vector (rounded_by f) i) j * b j)
              (sum j to p, unit_vector (rounded_by f) i j * b j) y ->
  error_bound u k (b i) (b i) y.
Proof. intros I. now destruct (unit_sums f i b I) as [-> ->]. Qed.

Theorem table_holds r s rational wanted b w c :
  proved s rational wanted = Some b -> admissible rational wanted w ->
  meets b (u r) rational wanted w c (evaluate (rounded r) p t x s rational wanted w c).
Proof.
  intros E (Hspan & Hw & I). destruct (unit_weights Hspan) as [UN US].
  assert (positive_weights p (fun _ => 1)) by (intros i _; lra).
  destruct s, rational, wanted as [i|]; inversion_clear E;
    cbv beta iota zeta delta [meets size true_value evaluate]; rewrite ?Nat.add_0_r.
  - apply cox_de_boor_rational_basis_error; auto.
  - apply cox_de_boor_quotient_error; auto.
  - now apply cox_de_boor_basis_error.
  - now apply cox_de_boor_curve_error.
  - now apply cox_de_boor_rho_basis_error.
  - now apply cox_de_boor_rho_curve_error, largest_bounds.
  - apply (basis_from_curve (rnd r)), de_boor_quotient_error; auto.
  - apply de_boor_quotient_error; auto.
  - now apply (basis_from_curve (rnd r)), de_boor_curve_error.
  - now apply de_boor_curve_error.
  - rewrite <- (proj1 (unit_sums (rnd r) i (N p t x) I)).
    now apply de_boor_tau_curve_error, unit_bounded.
  - now apply de_boor_tau_curve_error, largest_bounds.
  - apply casciola_4_basis_error; auto.
  - apply casciola_4_curve_error; auto.
  - rewrite UN. now apply casciola_4_basis_error.
  - rewrite !US. now apply casciola_4_curve_error.
  - apply (basis_from_curve (rnd r)), casciola_5_curve_error; auto.
  - apply casciola_5_curve_error; auto.
  - rewrite UN. now apply (basis_from_curve (rnd r)), casciola_5_curve_error.
  - rewrite !US. now apply casciola_5_curve_error.
  - apply casciola_6_basis_error; auto.
  - apply casciola_6_curve_error; auto.
  - rewrite UN. now apply casciola_6_basis_error.
  - rewrite !US. now apply casciola_6_curve_error.
Qed.

End Meaning.

Section Ieee.
Variables prec emax : Z.
Context (Hprec : Prec_gt_0 prec) (Hmax : Prec_lt_emax prec emax).
Variables (p : nat) (t : nat -> binary_float prec emax) (x : binary_float prec emax).

Definition values (f : nat -> binary_float prec emax) i := B2R (f i).

(** No input that the result depends on is infinite or NaN, and no operation overflows, divides
    by zero or, unless [may_underflow], underflows. *)
Definition in_range may_underflow s rational wanted w c : bool :=
  let watch_all f (i : nat) := watch prec emax (f i) in
  if evaluate (watched prec emax _ _ may_underflow) p (watch_all t) (watch prec emax x)
              s rational wanted (watch_all w) (watch_all c)
  then true else false.

Lemma in_range_value may_underflow A s rational wanted w c :
  preserves (denotes prec emax) (watched prec emax _ _ may_underflow) A ->
  in_range may_underflow s rational wanted w c = true ->
  let y := evaluate (ieee prec emax _ _) p t x s rational wanted w c in
  is_finite y = true /\
  B2R y = evaluate A p (values t) (B2R x) s rational wanted (values w) (values c).
Proof.
  intros HA H y. unfold in_range in H.
  destruct (evaluate (watched _ _ _ _ _) _ _ _ _ _ _ _ _) as [z|] eqn:E; [|easy].
  replace y with z.
  - refine (evaluate_related (denotes prec emax) _ _ _ _ _ _ _ _ _ _ _ _ _ _ HA _ _ _ _ z E);
      intros i; apply watch_denotes.
  - refine (evaluate_related (agrees prec emax) _ _ _ _ _ _ _ _ _ _ _ _ _ _
                             (watched_agrees _ _ _ _ _) _ _ _ _ z E);
      intros i; apply watch_agrees.
Qed.

Theorem ieee_error s rational wanted b w c :
  proved s rational wanted = Some b ->
  admissible p (values t) (B2R x) rational wanted (values w) ->
  in_range false s rational wanted w c = true ->
  let y := evaluate (ieee prec emax _ _) p t x s rational wanted w c in
  is_finite y = true /\
  meets p (values t) (B2R x) b (bpow radix2 (- prec)) rational wanted (values w) (values c) (B2R y).
Proof.
  intros E H Range y.
  destruct (in_range_value _ _ _ _ _ _ _ (watched_unbounded _ _ _ _) Range) as [F V].
  split; [exact F|]. unfold y. rewrite V, <- (to_nearest_u prec Hprec). now apply table_holds.
Qed.

End Ieee.
