(** Derivatives of the pieces on a span, and the sizes against which their errors are measured.
    Each recurrence has a [sign]: with -1 it differentiates, and with 1 it takes every difference
    as a sum, as the scales of the grades do. *)

From Knotary Require Export Span.

(** The same span has the knots [next t] for the splines one degree lower. *)
Definition next {T} (t : nat -> T) i := t (S i).

Definition steepness p (t : nat -> R) i := INR p / (t (S i + p)%nat - t (S i)).

(** From degree [p] to [p - 1], for coefficients; and back, for a basis. *)
Definition difference sign p t (c : nat -> R) i := (c (S i) + sign * c i) * steepness p t i.

Definition raise sign p t (b : nat -> R) i :=
  match i with O => 0 | S k => b k * steepness p t k end
  + sign * if (i <? p)%nat then b i * steepness p t i else 0.

Fixpoint differences sign (d p : nat) t c : nat -> R :=
  match d, p with
  | O, _ => c
  | S _, O => fun _ => 0
  | S e, S q => differences sign e q (next t) (difference sign p t c)
  end.

Fixpoint raised sign (b : nat -> R) (d p : nat) t : nat -> R :=
  match d, p with
  | O, _ => b
  | S _, O => fun _ => 0
  | S e, S q => raise sign p t (raised sign b e q (next t))
  end.

Fixpoint lowered (d p : nat) (t : nat -> R) :=
  match d, p with S e, S q => lowered e q (next t) | _, _ => t end.

(** The basis of degree [p - d] on the span. *)
Definition N_lowered d p t x := N (p - d) (lowered d p t) x.

(** Derivative [d] of N_i, and its size. *)
Definition dN d p t x := raised (-1) (N_lowered d p t x) d p t.
Definition dN_size d p t x := raised 1 (N_lowered d p t x) d p t.

Lemma N_lowered_0 p t x : N_lowered 0 p t x = N p t x.
Proof. now destruct p. Qed.

Lemma next_span q t x : span (S q) t x -> span q (next t) x.
Proof. intros [sorted ? ?]. split; auto. intros. apply sorted. lia. Qed.

Lemma lowered_span d p t x : span p t x -> span (p - d) (lowered d p t) x.
Proof.
  revert p t. induction d; intros [|q] t H; simpl; auto using next_span.
Qed.

Lemma steepness_nonnegative p t x i : span p t x -> (i < p)%nat -> 0 <= steepness p t i.
Proof.
  intros H I. apply div_nonnegative; [apply pos_INR|].
  destruct (enclosed p t x H (S i) (S i + p)); [unfold encloses; lia|lra].
Qed.

Lemma raised_le x b b' d p t i : span p t x -> (forall k, (k <= p - d)%nat -> b k <= b' k) ->
  (i <= p)%nat -> raised 1 b d p t i <= raised 1 b' d p t i.
Proof.
  revert p t i. induction d; intros p t i H B I; [apply B; lia|].
  destruct p as [|q]; simpl; [lra|]. unfold raise. rewrite !Rmult_1_l.
  apply Rplus_le_compat; [destruct i|destruct (Nat.ltb_spec i (S q))]; try lra;
    (apply Rmult_le_compat_r; [eapply steepness_nonnegative|apply IHd]);
    eauto using next_span; lia.
Qed.

Lemma raised_scale sign k b d p t i :
  raised sign (fun j => k * b j) d p t i = k * raised sign b d p t i.
Proof.
  revert p t i. induction d; intros [|q] t i; simpl; try ring.
  unfold raise. destruct (i <? S q)%nat, i; rewrite ?IHd; ring.
Qed.

(** Summation by parts. *)
Lemma raise_adjoint sign q t b c :
  sum i to (S q), c i * raise sign (S q) t b i = sum i to q, difference sign (S q) t c i * b i.
Proof.
  unfold raise. rewrite (sum_eq _ _ _ (fun i _ => Rmult_plus_distr_l _ _ _)), sum_plus.
  rewrite decomp_sum, tech5, Nat.ltb_irrefl by lia. cbn [pred].
  rewrite !Rmult_0_r, Rplus_0_l, Rplus_0_r, <- sum_plus. apply sum_eq. intros i I.
  destruct (Nat.ltb_spec i (S q)); [unfold difference; ring|lia].
Qed.

(** With [sign] = 1 and [c] the magnitudes, the right side is the S of the grades. *)
Theorem derivative_by_coefficients sign b d p t c :
  sum i to p, c i * raised sign b d p t i = sum i to (p - d), differences sign d p t c i * b i.
Proof.
  revert p t c. induction d; intros [|q] t c; try reflexivity; [simpl; ring|].
  cbn [raised differences Nat.sub]. now rewrite raise_adjoint.
Qed.

(** ** The recurrence gives the derivative *)

Definition has_slope (f : R -> R) x y := derivable_pt_lim f x y.

Lemma slope_eq f g x y z : has_slope f x y -> (forall s, f s = g s) -> y = z -> has_slope g x z.
Proof.
  intros H E <- eps P. destruct (H eps P) as [delta D]. exists delta. intros. rewrite <- !E. auto.
Qed.

Lemma slope_constant k x : has_slope (fun _ => k) x 0.
Proof. apply derivable_pt_lim_const. Qed.

Lemma slope_add f g x y z :
  has_slope f x y -> has_slope g x z -> has_slope (fun s => f s + g s) x (y + z).
Proof. apply derivable_pt_lim_plus. Qed.

Lemma slope_mul f g x y z :
  has_slope f x y -> has_slope g x z -> has_slope (fun s => f s * g s) x (y * g x + f x * z).
Proof. apply derivable_pt_lim_mult. Qed.

Lemma slope_factors t a b x :
  has_slope (fun s => rise t s a b) x (/ (t b - t a)) /\
  has_slope (fun s => fall t s a b) x (- / (t b - t a)).
Proof.
  assert (L : forall k l, has_slope (fun s => k * s + l) x k).
  { intros. eapply slope_eq; [apply slope_add, (slope_constant l)|reflexivity|].
    - apply (slope_mul _ (fun s => s)); [apply slope_constant|apply derivable_pt_lim_id].
    - cbv beta. ring. }
  unfold rise, fall, Rdiv. split.
  - eapply slope_eq; [apply (L _ (- t a * / (t b - t a)))| |reflexivity]. intros. cbv beta. ring.
  - eapply slope_eq; [apply (L _ (t b * / (t b - t a)))| |reflexivity]. intros. cbv beta. ring.
Qed.

Lemma piece_slope p t x0 x j i : span p t x0 -> (j < p)%nat ->
  has_slope (fun s => piece p t s (S j) i) x
    (INR (S j) * (piece p t x j i / (t (i + S j)%nat - t i)
                  - piece p t x j (S i) / (t (S i + S j)%nat - t (S i)))).
Proof.
  intros H. revert i. induction j; intros i J.
  - eapply slope_eq; [|intros; unfold piece; cbn [up]; reflexivity|].
    + apply slope_add; (apply slope_mul; [apply slope_factors|apply slope_constant]).
    + unfold piece. cbn [up INR]. unfold Rdiv. ring.
  - eapply slope_eq.
    + apply slope_add; apply slope_mul;
        [apply (proj1 (slope_factors t i (i + S (S j)) x))|apply (IHj i); lia
        |apply (proj2 (slope_factors t (S i) (S i + S (S j)) x))|apply (IHj (S i)); lia].
    + reflexivity.
    + cbv beta. rewrite (S_INR (S j)). unfold piece. cbn [up]. fold (piece p t x).
      replace (S i + S j)%nat with (i + S (S j))%nat by lia.
      replace (S (S i) + S j)%nat with (S i + S (S j))%nat by lia. unfold rise, fall, Rdiv.
      assert (C : ((S i + j < p \/ p < S i) \/ (S i <= p <= S i + j))%nat) by lia.
      destruct C as [C|C]; [unfold piece; rewrite (up_dead _ _ _ j (S i) C); ring|].
      destruct (enclosed p t x0 H i (i + S (S j))); [unfold encloses; lia|].
      destruct (enclosed p t x0 H (S i) (S i + S (S j))); [unfold encloses; lia|].
      generalize (/ (t (i + S j)%nat - t i)) (/ (t (i + S (S j))%nat - t (S i)))
                 (/ (t (S i + S (S j))%nat - t (S (S i)))).
      intros. field. lra.
Qed.

Lemma piece_next q t x j i : piece (S q) t x j (S i) = piece q (next t) x j i.
Proof.
  unfold piece. revert i. induction j; intros i; cbn [up]; [|now rewrite !IHj].
  repeat destruct Nat.eq_dec; auto; lia.
Qed.

(** At every [x], even beyond the span: [x0] only witnesses that the knots make one. *)
Theorem dN_is_derivative d p t x0 x i : span p t x0 -> (i <= p)%nat ->
  derivable_pt_lim (fun s => dN d p t s i) x (dN (S d) p t x i).
Proof.
  revert p t i. induction d; intros [|q] t i H I.
  - exact (slope_constant (N 0 t x i) x).
  - eapply slope_eq; [apply (piece_slope (S q) t x0 x q i); auto|reflexivity|].
    change (dN 1 (S q) t x i) with (raise (-1) (S q) t (N_lowered 0 q (next t) x) i).
    rewrite N_lowered_0. unfold raise, steepness, N, Rdiv. rewrite <- !piece_next.
    destruct (Nat.ltb_spec i (S q)), i; try lia; rewrite <- ?piece_next; unfold piece;
      rewrite ?(up_dead _ _ _ q 0) by lia; try rewrite (up_dead _ _ _ q (S (S i))) by lia; ring.
  - exact (slope_constant 0 x).
  - change (has_slope (fun s => raise (-1) (S q) t (dN d q (next t) s) i) x
                      (raise (-1) (S q) t (dN (S d) q (next t) x) i)).
    assert (Share : forall k, (k <= q)%nat ->
      has_slope (fun s => dN d q (next t) s k * steepness (S q) t k) x
                (dN (S d) q (next t) x k * steepness (S q) t k)).
    { intros. now apply derivable_pt_lim_scal_right, IHd; [apply next_span|]. }
    apply slope_add; [destruct i|apply derivable_pt_lim_scal; destruct (Nat.ltb_spec i (S q))];
      try apply slope_constant; apply Share; lia.
Qed.

Lemma slope_sum (f : nat -> R -> R) g x n : (forall i, (i <= n)%nat -> has_slope (f i) x (g i)) ->
  has_slope (fun s => sum i to n, f i s) x (sum_f_R0 g n).
Proof. induction n; intros H; [now apply H|]. apply slope_add; auto. Qed.
