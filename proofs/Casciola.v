(** Casciola's recurrences (4), (5) and (6), for positive weights. The computed weights and
    normalising sums cancel from one level to the next, whatever their errors, and so the bounds
    are linear in the degree. *)

From Knotary Require Export Componentwise.

Section Casciola.
Variables (r : rounding) (p : nat) (t : nat -> R) (x : R) (w : nat -> R).
Hypothesis Hspan : span p t x.
Hypothesis Hw : positive_weights p w.

Notation A := (rounded r).
Notation v := (v r).
Notation near := (near r).
Notation rise := (rise t x).
Notation fall := (fall t x).
Notation piece := (piece p t x).
Notation spline := (spline p t x).
Notation rational_basis := (rational_basis p t x w).
Notation rational_spline := (rational_spline p t x w).
Notation W := (weight_triangle A p t x w).

(** Adds the order of [t a], [x] and [t b] to the context. *)
Ltac enclose a b := pose proof (enclosed p t x Hspan a b ltac:(unfold encloses; lia)).

Lemma weights_near h i : (h <= i <= p)%nat -> near (5 * h) (down p rise fall w h i) (W h i).
Proof.
  revert i. induction h; intros i I; [apply near_refl|].
  cbn [weight_triangle down]. rewrite row_eq by lia. set (b := (i + (p - h))%nat). enclose i b.
  pose proof (IHh i ltac:(lia)). pose proof (IHh (pred i) ltac:(lia)).
  pose proof (down_positive p t x Hspan w h i Hw ltac:(lia)).
  pose proof (down_positive p t x Hspan w h (pred i) Hw ltac:(lia)).
  set (d := down p rise fall w h) in *. operations.
  assert (near (5 * h + 2) ((x - t i) * d i + (t b - x) * d (pred i))
               (rnd r (rnd r (x - t i) * W h i) + rnd r (rnd r (t b - x) * W h (pred i))))
    by (apply near_add; try (now by_counting); nra).
  by_counting. unfold Span.rise, Span.fall. field. lra.
Qed.

Lemma weights_positive h i : (h <= i <= p)%nat -> 0 < W h i.
Proof. intros. eapply near_positive; [now apply weights_near|now apply down_positive]. Qed.

Lemma last_weight_near : near (5 * p) (spline w) (W p p).
Proof. rewrite spline_is_down. apply weights_near. lia. Qed.

(** ** (4) *)

Lemma casciola_4_triangle_near j i : (j <= p)%nat -> (p - j <= i <= p)%nat ->
  near (7 * j) (W (p - j) i / W p p * piece j i) (casciola_4_triangle A p t x w j i).
Proof.
  pose proof (weights_positive p p ltac:(lia)). revert i. induction j; intros i J I.
  - replace i with p by lia. rewrite Nat.sub_0_r. unfold Span.piece. simpl.
    destruct Nat.eq_dec; [|lia]. by_counting. field. lra.
  - cbn [casciola_4_triangle]. rewrite row_eq by lia.
    replace (7 * S j)%nat with (7 * j + 6 + 1)%nat by lia.
    pose proof (weights_positive (p - S j) i ltac:(lia)).
    apply join_near; auto; [apply div_nonnegative; lra|..]; intros K.
    + pose proof (IHj i ltac:(lia) ltac:(lia)). enclose i (i + S j)%nat.
      pose proof (weights_positive (p - j) i ltac:(lia)).
      by_counting. unfold Span.rise. field. lra.
    + pose proof (IHj (S i) ltac:(lia) ltac:(lia)). enclose (S i) (S i + S j)%nat.
      pose proof (weights_positive (p - j) (S i) ltac:(lia)).
      by_counting. unfold Span.fall. field. lra.
Qed.

Lemma casciola_4_near i : (i <= p)%nat -> near (12 * p) (rational_basis i) (casciola_4 A p t x w i).
Proof.
  intros I. replace (12 * p)%nat with (5 * p + 7 * p)%nat by lia.
  eapply near_trans; [|apply casciola_4_triangle_near; lia].
  rewrite Nat.sub_diag. pose proof last_weight_near. by_counting.
  unfold Span.rational_basis, N, Rdiv. simpl. ring.
Qed.

Theorem casciola_4_basis_error i : (i <= p)%nat ->
  error_bound (u r) (12 * p) (rational_basis i) (rational_basis i) (casciola_4 A p t x w i).
Proof. intros. apply near_bound; auto using casciola_4_near, rational_basis_nonnegative. Qed.

Theorem casciola_4_curve_error c :
  error_bound (u r) (13 * p + 1) (rational_spline (magnitudes c)) (rational_spline c)
              (dot A p c (casciola_4 A p t x w)).
Proof.
  replace (13 * p + 1)%nat with (12 * p + p + 1)%nat by lia.
  apply dot_bound. auto using casciola_4_near, rational_basis_nonnegative.
Qed.

(** ** (5): the computed c times the computed w follows de Boor's triangle for w c. *)

Lemma casciola_5_triangle_within c j i : (j <= i <= p)%nat ->
  let h k := w k * c k in
  let S := down p rise fall (magnitudes h) j i in
  within (v ^ (7 * j) * S) S (down p rise fall h j i)
         (casciola_5_triangle A p t x w c j i * W j i).
Proof.
  intros I h. revert i I. induction j; intros i I.
  - apply (near_within_abs r 0). simpl. rewrite Rmult_comm. apply near_refl.
  - cbn [casciola_5_triangle down]. rewrite row_eq by lia. set (b := (i + (p - j))%nat).
    enclose i b.
    pose proof (weights_positive (S j) i I).
    destruct (factors p t x Hspan i b) as (? & ? & _); [unfold encloses; lia|].
    set (d := casciola_5_triangle A p t x w c j) in *. operations.
    set (same := rnd r (_ * W j i)). set (previous := rnd r (_ * W j (pred i))).
    assert (Same : near 3 (rise i b * (d i * W j i)) (same / (t b - t i))).
    { unfold same. by_counting. unfold Span.rise. field. lra. }
    assert (Previous : near 3 (fall i b * (d (pred i) * W j (pred i))) (previous / (t b - t i))).
    { unfold previous. by_counting. unfold Span.fall. field. lra. }
    clearbody same previous. eapply within_eq.
    + apply (within_near r 4) with (b := previous / (t b - t i) + same / (t b - t i)).
      * apply within_add; (eapply within_near; [|eassumption]);
          (apply within_mul; [apply (near_within r 0); [apply near_refl|assumption]|]);
          apply IHj; lia.
      * by_counting. field. lra.
    + replace (7 * S j)%nat with (7 + 7 * j)%nat by lia. rewrite (pow_add _ 7). apply Req_le. ring.
    + reflexivity.
    + reflexivity.
Qed.

Theorem casciola_5_curve_error c :
  error_bound (u r) (12 * p) (rational_spline (magnitudes c)) (rational_spline c)
              (casciola_5 A p t x w c).
Proof.
  apply within_bound. rewrite weighted_magnitudes, rational_spline_quotient by assumption.
  pose proof (weights_positive p p ltac:(lia)).
  replace (casciola_5 A p t x w c) with (casciola_5 A p t x w c * W p p * / W p p)
    by (field; lra).
  eapply within_eq.
  - apply within_mul; [apply casciola_5_triangle_within; lia|].
    apply near_within; [apply near_inv, last_weight_near|].
    left. now apply Rinv_0_lt_compat, denominator_positive.
  - replace (12 * p)%nat with (7 * p + 5 * p)%nat by lia. rewrite pow_add, !spline_is_down.
    apply Req_le. unfold Rdiv. ring.
  - now rewrite !spline_is_down.
  - now rewrite !spline_is_down.
Qed.

(** ** (6): the rounded ratios w_i / w_{i+1} are the exact ratios of nearby weights. *)

Fixpoint nearby (i : nat) : R :=
  match i with
  | O => w O
  | S k => nearby k / rnd r (w k / w (S k))
  end.

Lemma nearby_near i : (i <= p)%nat -> near i (w i) (nearby i).
Proof.
  induction i; intros I; [apply near_refl|]. specialize (IHi ltac:(lia)).
  pose proof (Hw i ltac:(lia)). pose proof (Hw (S i) I). simpl. by_counting. field. lra.
Qed.

Lemma nearby_positive i : (i <= p)%nat -> 0 < nearby i.
Proof. intros. eapply near_positive; [now apply nearby_near|now apply Hw]. Qed.

(** A row of degree [j] is a multiple of the nearby weights times the pieces. Each step to the
    next lower index costs one rounding more than a step to the same index. *)
Definition proportional k s j (row : nat -> R) := forall i, (p - j <= i <= p)%nat ->
  near (k + (p - i)) (s * nearby i * piece j i) (row i).

Lemma terms_proportional k s j R : (j < p)%nat -> 0 < s ->
  proportional k s j R -> proportional (k + 5) s (S j) (casciola_6_terms A p t x w j R).
Proof.
  intros J Hs H i I. unfold casciola_6_terms. rewrite row_eq by lia.
  replace (k + 5 + (p - i))%nat with (k + 4 + (p - i) + 1)%nat by lia.
  pose proof (nearby_positive i ltac:(lia)). apply join_near; auto; [nra|..]; intros K.
  - specialize (H i ltac:(lia)). enclose i (i + S j)%nat.
    by_counting. unfold Span.rise. field. lra.
  - specialize (H (S i) ltac:(lia)). enclose (S i) (S i + S j)%nat. cbn [nearby] in H. operations.
    assert (0 < rnd r (w i / w (S i))).
    { eapply near_positive; [apply near_rnd, near_refl|]. apply Rdiv_lt_0_compat; apply Hw; lia. }
    set (ratio := rnd r (w i / w (S i))) in *. clearbody ratio.
    by_counting. unfold Span.fall. field. lra.
Qed.

Lemma proportional_near k s j X i : proportional k s j X -> (p - j <= i <= p)%nat ->
  near (k + p) (s * (w i * piece j i)) (X i).
Proof.
  intros H I. replace (k + p)%nat with (i + (k + (p - i)))%nat by lia.
  eapply near_trans; [|now apply H]. pose proof (nearby_near i ltac:(lia)). by_counting. ring.
Qed.

Lemma normaliser_near k s j X : (j <= p)%nat -> 0 < s -> proportional k s j X ->
  near (k + p + j) (s * (sum i to p, w i * piece j i)) (total A (p - j) j X).
Proof.
  intros J Hs H. rewrite <- sum_scale, (sum_window _ (p - j) j p); [|lia|].
  - apply (near_total r _ _ _ (fun i => s * (w i * piece j i))). intros i I.
    split; [apply proportional_near; [exact H|lia]|].
    pose proof (Hw i ltac:(lia)). pose proof (piece_nonnegative p t x Hspan j i J).
    repeat apply Rmult_le_pos; lra.
  - intros. unfold Span.piece. rewrite up_dead by lia. ring.
Qed.

Lemma weighted_pieces_positive j : (j <= p)%nat -> 0 < sum i to p, w i * piece j i.
Proof.
  intros J. pose proof (piece_sum p t x Hspan j J) as One.
  assert (P : forall i, (i <= p)%nat -> 0 <= w i * piece j i).
  { intros i I. apply Rmult_le_pos; [left; now apply Hw|now apply piece_nonnegative]. }
  apply Rnot_le_lt. intros Z. rewrite sum_eq_R0 in One; [lra|]. intros i I.
  pose proof (term_le_sum _ p i P I) as T. simpl in T. pose proof (Hw i I). specialize (P i I). nra.
Qed.

Lemma casciola_6_triangle_proportional j : (j <= p)%nat ->
  exists s, 0 < s /\ proportional (6 * j) s j (casciola_6_triangle A p t x (fun _ X => X) w j).
Proof.
  induction j; intros J.
  - pose proof (nearby_positive p (le_n _)). exists (/ nearby p).
    split; [now apply Rinv_0_lt_compat|]. intros i I. replace i with p by lia.
    unfold Span.piece. simpl. destruct Nat.eq_dec; [|lia]. by_counting. field. lra.
  - destruct IHj as (s & Hs & H); [lia|]. apply terms_proportional in H; auto.
    cbn [casciola_6_triangle]. set (X := casciola_6_terms _ _ _ _ _ _ _) in *.
    set (norm := total _ _ _ _). assert (0 < norm).
    { eapply near_positive; [exact (normaliser_near _ s _ X J Hs H)|].
      now apply Rmult_lt_0_compat, weighted_pieces_positive. }
    exists (s / norm). split; [now apply Rdiv_lt_0_compat|].
    intros i I. rewrite row_eq by lia. specialize (H i I). by_counting. field. lra.
Qed.

Lemma casciola_6_near i : (i <= p)%nat -> near (15 * p) (rational_basis i) (casciola_6 A p t x w i).
Proof.
  intros I. pose proof (denominator_positive p t x Hspan w Hw) as D.
  assert (C : p = O \/ exists j, p = S j) by (destruct p; eauto). destruct C as [E|[j E]].
  - revert D. replace i with O by lia. rewrite E.
    unfold Span.rational_basis, Span.spline, N, Span.piece, casciola_6. simpl. intros.
    by_counting. field. lra.
  - destruct (casciola_6_triangle_proportional j) as (s & Hs & H); [lia|].
    apply terms_proportional in H; [|lia|exact Hs].
    pose proof (normaliser_near _ s (S j) _ ltac:(lia) Hs H) as Norm.
    pose proof (proportional_near _ _ _ _ i H ltac:(lia)).
    replace (casciola_6 A p t x w i) with (casciola_6_triangle A p t x (fun _ X => X) w (S j) i)
      by now rewrite <- E.
    cbn [casciola_6_triangle]. rewrite row_eq by lia. by_counting. rewrite <- E.
    unfold Span.rational_basis, Span.spline, N in *. field. lra.
Qed.

Theorem casciola_6_basis_error i : (i <= p)%nat ->
  error_bound (u r) (15 * p) (rational_basis i) (rational_basis i) (casciola_6 A p t x w i).
Proof. intros. apply near_bound; auto using casciola_6_near, rational_basis_nonnegative. Qed.

Theorem casciola_6_curve_error c :
  error_bound (u r) (16 * p + 1) (rational_spline (magnitudes c)) (rational_spline c)
              (dot A p c (casciola_6 A p t x w)).
Proof.
  replace (16 * p + 1)%nat with (15 * p + p + 1)%nat by lia.
  apply dot_bound. auto using casciola_6_near, rational_basis_nonnegative.
Qed.

End Casciola.
