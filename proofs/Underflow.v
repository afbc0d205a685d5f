(** Cox-de Boor and de Boor with gradual underflow: the relative bound, plus some subnormal units.
    Grades.v states the theorems. *)

From Flocq Require Import Core Relative Plus_error.
From Knotary Require Export Normwise.

(** A rounding [f] that may also miss by [eta], though not when it adds or subtracts two of its
    own numbers. [r] supplies only the unit roundoff. *)
Record underflowing (r : rounding) (f : R -> R) (eta : R) (number : R -> Prop) : Prop := {
  eta_small : 0 <= 2 * eta <= u r;
  f_number : forall z, number (f z);
  f_error : forall z, Rabs (f z - z) <= u r * Rabs z + eta;
  f_add : forall a b, number a -> number b -> near r 1 (a + b) (f (a + b));
  f_sub : forall a b, number a -> number b -> near r 1 (a - b) (f (a - b))
}.

Section Abstract.
Variables (r : rounding) (f : R -> R) (eta : R) (number : R -> Prop).
Hypothesis Hf : underflowing r f eta number.

Variables (p : nat) (t : nat -> R) (x : R).
Hypothesis Hspan : span p t x.
Hypothesis knots_numbers : forall i, (i <= 2 * p + 1)%nat -> number (t i).
Hypothesis x_number : number x.

Notation A := (rounded_by f).
Notation v := (v r).
Notation rise := (rise t x).
Notation fall := (fall t x).
Notation piece := (piece p t x).
Notation computed := (basis_triangle A p t x (falling A t x)).

Lemma within_f m s a b : within m s a b -> within (v * m + eta) s a (f b).
Proof.
  intros H. destruct (within_sizes _ _ _ _ H), H. split; [assumption|].
  replace (f b - a) with (f b - b + (b - a)) by ring. eapply Rle_trans; [apply Rabs_triang|].
  pose proof (f_error _ _ _ _ Hf b). pose proof (v_ge_1 r). pose proof (u_range r). nra.
Qed.

Lemma term_within factor quotient m n n' :
  near r 2 factor quotient -> 0 <= factor -> within m n n n' ->
  within (v * ((v * (v ^ 2 * factor) + eta) * m) + eta) (factor * n) (factor * n)
         (f (f quotient * n')).
Proof. intros. apply within_f, within_mul; [apply within_f, near_within|]; assumption. Qed.

Lemma quotients_near a b : encloses p a b ->
  near r 2 (rise a b) (f (x - t a) / f (t b - t a)) /\
  near r 2 (fall a b) (f (t b - x) / f (t b - t a)).
Proof.
  unfold encloses. intros. split; apply (near_div r 1 1); apply (f_sub _ _ _ _ Hf); auto;
    apply knots_numbers; lia.
Qed.

(** What underflow adds to the errors of all the values of degree [j] together. *)
Definition budget j := INR j * (INR j + 3) * eta * v ^ (6 * j).

Lemma growth : 0 <= v ^ 5 + 2 * eta * v ^ 2 <= v ^ 6.
Proof.
  pose proof (v_u r). pose proof (eta_small _ _ _ _ Hf). pose proof (vk_ge_1 r 5).
  pose proof (vk_ge_1 r 2). pose proof (vk_le r 2 6 ltac:(lia)). split; [nra|].
  replace (v ^ 5) with (v ^ 5 * (v * (1 - u r))) by nra.
  assert (2 * eta * v ^ 2 <= u r * v ^ 6) by (apply Rmult_le_compat; lra). lra.
Qed.

Lemma budget_step j E : 0 <= E <= budget j ->
  (v ^ 5 + 2 * eta * v ^ 2) * E + 2 * eta * (v ^ 2 * v ^ (5 * j) + v * (INR j + 1)) <= budget (S j).
Proof.
  intros H. pose proof (pos_INR j). pose proof (eta_small _ _ _ _ Hf). pose proof growth.
  pose proof (vk_le r (2 + 5 * j) (6 * S j) ltac:(lia)) as V1. rewrite pow_add in V1.
  pose proof (vk_le r 1 (6 * S j) ltac:(lia)) as V2. rewrite pow_1 in V2.
  replace (budget (S j)) with (v ^ 6 * budget j + 2 * eta * (v ^ (6 * S j) * (INR j + 2))).
  - apply Rplus_le_compat; [|apply Rmult_le_compat_l; [lra|]].
    + apply Rmult_le_compat; lra.
    + set (g := v ^ (6 * S j)) in *. assert (v * (INR j + 1) <= g * (INR j + 1)) by nra. lra.
  - unfold budget. rewrite S_INR. replace (6 * S j)%nat with (6 + 6 * j)%nat by lia.
    rewrite pow_add. ring.
Qed.

Definition if_alive j i : R := if le_dec (p - j) i then 1 else 0.

Lemma alive_count j : (j <= p)%nat -> sum_f_R0 (if_alive j) p = INR j + 1.
Proof.
  intros J. enough (G : forall n, sum_f_R0 (if_alive j) n = INR (S n - (p - j))).
  { rewrite G, <- S_INR. f_equal. lia. }
  induction n; cbn [sum_f_R0]; rewrite ?IHn; unfold if_alive; destruct le_dec;
    rewrite <- ?S_INR, ?Rplus_0_r; [change 1 with (INR 1)|change 0 with (INR 0)|..]; f_equal; lia.
Qed.

Lemma triangle_within j : (j <= p)%nat -> exists e : nat -> R,
  (forall i, 0 <= e i) /\ sum_f_R0 e p <= budget j /\
  forall i, (p - j <= i <= p)%nat ->
    within (v ^ (5 * j) * piece j i + e i) (piece j i) (piece j i) (computed j i).
Proof.
  pose proof (eta_small _ _ _ _ Hf). induction j; intros J.
  { exists (fun _ => 0). split; [intros; lra|].
    split; [rewrite sum_cte; unfold budget; simpl; lra|].
    intros i I. unfold Span.piece. simpl. destruct Nat.eq_dec; [|lia]. split; split_Rabs; lra. }
  destruct IHj as (e & Positive & Total & IH); [lia|].
  set (mass i := v ^ (5 * j) * piece j i + e i).
  set (spill i := eta * (v ^ 2 * mass i + v)).
  assert (Spill : forall i, 0 <= eta * v <= spill i).
  { intros i. pose proof (piece_nonnegative p t x Hspan j i ltac:(lia)). pose proof (Positive i).
    pose proof (vk_ge_1 r (5 * j)). pose proof (v_ge_1 r). pose proof (vk_ge_1 r 2).
    assert (0 <= mass i) by (unfold mass; nra). split; [nra|].
    apply Rmult_le_compat_l; nra. }
  set (share (factor : nat -> nat -> R) i :=
    if le_dec (p - j) i then if le_dec i p then v ^ 5 * factor i (i + S j)%nat * e i + spill i
    else 0 else 0).
  assert (Shares : forall i, 0 <= share rise i /\ 0 <= share fall i /\
                             share rise i + share fall i <= v ^ 5 * e i + 2 * spill i
                                                            - 2 * eta * v * (1 - if_alive j i)).
  { intros i. pose proof (Spill i). pose proof (Positive i). pose proof (vk_ge_1 r 5).
    assert (0 <= v ^ 5 * e i) by (apply Rmult_le_pos; lra).
    unfold share, if_alive. repeat destruct le_dec; try lra.
    destruct (factors p t x Hspan i (i + S j)) as (? & ? & Sum); [unfold encloses; lia|].
    rewrite Sum in *. set (g := v ^ 5) in *. repeat split; nra. }
  exists (fun i => share rise i + share fall (S i)). split; [|split].
  - intros i. pose proof (Shares i). pose proof (Shares (S i)). lra.
  - rewrite sum_plus, (sum_next (share fall)).
    replace (share fall (S p)) with 0 by (unfold share; repeat destruct le_dec; auto; lia).
    assert (All : sum i to p, (share rise i + share fall i) <=
                sum i to p, ((v ^ 5 + 2 * eta * v ^ 2) * e i
                             + 2 * eta * v ^ 2 * v ^ (5 * j) * piece j i
                             + 2 * eta * v * if_alive j i)).
    { apply sum_Rle. intros i _. destruct (Shares i) as (_ & _ & Both).
      unfold spill, mass in Both. lra. }
    rewrite !sum_plus, !sum_scale in All. change (fun i => piece j i) with (piece j) in All.
    change (fun i => if_alive j i) with (if_alive j) in All.
    rewrite piece_sum, alive_count in All by (auto; lia).
    pose proof (budget_step j _ (conj (sum_nonnegative e p (fun i _ => Positive i)) Total)).
    pose proof (Shares O). change (fun i => e i) with e in *.
    change (fun i => share rise i) with (share rise) in *.
    change (fun i => share fall i) with (share fall) in *. lra.
  - intros i I. cbn [basis_triangle]. rewrite row_eq by lia. unfold join.
    assert (Term : forall k, (p - j <= k <= p)%nat ->
      (0 <= rise k (k + S j) /\ 0 <= fall k (k + S j)) /\ encloses p k (k + S j)).
    { intros k K. assert (E : encloses p k (k + S j)) by (unfold encloses; lia).
      pose proof (factors p t x Hspan _ _ E). tauto. }
    assert (Same := fun K => term_within _ _ _ _ _ (proj1 (quotients_near _ _ (proj2 (Term i K))))
                                         (proj1 (proj1 (Term i K))) (IH i K)).
    assert (Next := fun K => term_within _ _ _ _ _
      (proj2 (quotients_near _ _ (proj2 (Term (S i) K)))) (proj2 (proj1 (Term (S i) K))) (IH _ K)).
    assert (Unrounded : forall b, near r 1 b b) by (intros; now by_counting).
    replace (5 * S j)%nat with (5 + 5 * j)%nat by lia. rewrite pow_add.
    unfold share, spill, mass, Span.piece in *. cbn [up].
    destruct (Nat.ltb_spec i (p - j)); [|destruct (Nat.ltb_spec i p)];
      repeat (destruct le_dec; try lia).
    + rewrite !(up_dead _ _ _ j i) by lia.
      eapply within_eq; [eapply within_near; [apply Next; lia|apply Unrounded]|apply Req_le|..];
        ring.
    + eapply within_eq; [eapply within_near; [|apply (f_add _ _ _ _ Hf); apply Hf]|..];
        [apply within_add; [apply Same|apply Next]; lia|apply Req_le|..]; ring.
    + rewrite !(up_dead _ _ _ j (S i)) by lia.
      eapply within_eq; [eapply within_near; [apply Same; lia|apply Unrounded]|apply Req_le|..];
        ring.
Qed.

(** The sum of c_i N_i, for coefficients of at most [M]. *)
Lemma total_underflow n m s a b : (forall i, number (b i)) ->
  (forall i, (i <= n)%nat -> within (m i) (s i) (a i) (b i)) ->
  within (v ^ n * sum_f_R0 m n) (sum_f_R0 s n) (sum_f_R0 a n) (total A 0 n b).
Proof.
  intros Numbers. induction n; intros H; [simpl; rewrite Rmult_1_l; now apply H|].
  eapply within_eq; [eapply within_near; [apply within_add; [apply IHn; auto|now apply H]|]|..].
  - apply (f_add _ _ _ _ Hf); [destruct n; [|apply Hf]|]; apply Numbers.
  - destruct (within_sizes _ _ _ _ (H (S n) (le_n _))) as [? _].
    pose proof (vk_le r 1 (S n) ltac:(lia)). cbn [sum_f_R0 pow] in *. nra.
  - reflexivity.
  - reflexivity.
Qed.

Lemma cox_de_boor_basis_underflow i : (i <= p)%nat ->
  within (v ^ (5 * p) * N p t x i + v ^ (6 * p) * (INR p * (INR p + 3) * eta)) (N p t x i)
    (N p t x i)
         (cox_de_boor A p t x i).
Proof.
  intros I. destruct (triangle_within p (le_n _)) as (e & Positive & Total & H).
  pose proof (term_le_sum e p i (fun i _ => Positive i) I).
  eapply within_eq; [apply H; lia| |reflexivity..]. unfold budget, N in *. lra.
Qed.

Lemma level_underflow j two M : 0 <= M -> two <= 2 * M ->
  let spilt j := v ^ (6 * j) * (2 * INR j * (1 + M) * eta) in
  (v ^ 5 + 2 * eta * v ^ 2) * spilt j + eta * (v ^ 2 * v ^ (5 * j) * two + 2 * v) <= spilt (S j).
Proof.
  intros Positive Two spilt. pose proof (pos_INR j). pose proof (eta_small _ _ _ _ Hf).
  pose proof (vk_le r (2 + 5 * j) (6 * S j) ltac:(lia)) as V1. pose proof (vk_ge_1 r (2 + 5 * j)).
  pose proof (vk_le r 1 (6 * S j) ltac:(lia)) as V2. rewrite pow_1 in V2. rewrite <- pow_add.
  replace (spilt (S j)) with
    (v ^ 6 * spilt j + eta * (v ^ (6 * S j) * (2 * M) + 2 * v ^ (6 * S j))).
  - apply Rplus_le_compat; [apply Rmult_le_compat_r, growth|apply Rmult_le_compat_l; nra].
    pose proof (vk_ge_1 r (6 * j)). unfold spilt. apply Rmult_le_pos; [lra|].
    apply Rmult_le_pos; nra.
  - unfold spilt. rewrite S_INR. replace (6 * S j)%nat with (6 + 6 * j)%nat by lia.
    rewrite pow_add. ring.
Qed.

Variables (c : nat -> R) (M : R).
Hypothesis HM : bounded_by p M c.

Notation size := (spline p t x (magnitudes c)).

Lemma cox_de_boor_curve_underflow :
  within (v ^ (6 * p + 1) * size + v ^ (7 * p + 1) * ((INR p + 1 + INR p * (INR p + 3) * M) * eta))
         size (spline p t x c) (dot A p c (cox_de_boor A p t x)).
Proof.
  destruct (triangle_within p (le_n _)) as (e & Positive & Total & H).
  destruct (v_ge_1 r) as [_ V]. pose proof (eta_small _ _ _ _ Hf). eapply within_eq.
  - apply (total_underflow p
      (fun i => v * v ^ (5 * p) * (magnitudes c i * N p t x i) + v * M * e i + eta)
             (fun i => magnitudes c i * N p t x i) (fun i => c i * N p t x i)); [intros; apply Hf|].
    intros i I. eapply within_eq;
      [apply within_f, within_mul; [apply within_exact|apply H; lia]|..];
      try reflexivity.
    assert (Rabs (c i) * e i <= M * e i) by (apply Rmult_le_compat_r; auto).
    unfold magnitudes, N. nra.
  - rewrite !sum_plus, !sum_scale, sum_cte, S_INR. fold size. change (fun i => e i) with e.
    pose proof (bounded_nonnegative _ _ _ HM). pose proof (vk_ge_1 r p). pose proof (pos_INR p).
    pose proof (vk_le r p (7 * p + 1) ltac:(lia)).
    assert (v ^ p * (eta * (INR p + 1)) <= v ^ (7 * p + 1) * (eta * (INR p + 1)))
      by (apply Rmult_le_compat_r; nra).
    assert (v ^ p * (v * M) * sum_f_R0 e p <= v ^ p * (v * M) * budget p)
      by (apply Rmult_le_compat_l; [apply Rmult_le_pos; nra|exact Total]).
    unfold budget in *. replace (7 * p + 1)%nat with (p + 6 * p + 1)%nat in * by lia.
    replace (6 * p + 1)%nat with (p + 5 * p + 1)%nat by lia. rewrite !pow_add in *. lra.
  - reflexivity.
  - reflexivity.
Qed.

(** De Boor's levels are convex combinations, so what underflow adds to each is not magnified. *)
Lemma de_boor_underflow :
  within (v ^ (5 * p) * size + v ^ (6 * p) * (2 * INR p * (1 + M) * eta)) size (spline p t x c)
         (de_boor A p t x c).
Proof.
  rewrite !spline_is_down. set (s := down p rise fall (magnitudes c)).
  enough (G : forall j i, (j <= i <= p)%nat -> s j i <= M /\
    within (v ^ (5 * j) * s j i + v ^ (6 * j) * (2 * INR j * (1 + M) * eta)) (s j i)
           (down p rise fall c j i) (point_triangle A p t x (falling A t x) c j i))
             by (apply G; lia).
  induction j; intros i I.
  { split; [apply HM; lia|]. eapply within_eq; [apply within_exact| |reflexivity..].
    unfold s, magnitudes. simpl. lra. }
  destruct (IHj (Nat.pred i)) as [Left L]; [lia|]. destruct (IHj i) as [Right R]; [lia|].
  assert (E : encloses p i (i + (p - j))) by (unfold encloses; lia).
  destruct (factors p t x Hspan _ _ E) as (Up & Down & Sum), (quotients_near _ _ E) as [Rise Fall].
  change (s (S j) i) with (fall i (i + (p - j)) * s j (Nat.pred i) + rise i (i + (p - j)) * s j i).
  split; [nra|]. cbn [point_triangle down]. rewrite row_eq by lia. eapply within_eq.
  - eapply within_near; [|apply (f_add _ _ _ _ Hf); apply Hf].
    apply within_add; (apply within_f, within_mul; [apply within_f, near_within|]; eassumption).
  - pose proof (level_underflow j (s j (Nat.pred i) + s j i) M (bounded_nonnegative _ _ _ HM)
                                ltac:(lra)) as Level. cbv beta zeta in Level.
    replace (5 * S j)%nat with (5 + 5 * j)%nat by lia. rewrite (pow_add _ 5), Sum. lra.
  - reflexivity.
  - reflexivity.
Qed.

End Abstract.

(** Flocq's format with subnormal numbers, the least of which is beta^emin. *)
Lemma gradual_underflowing beta prec emin ties (Hprec : (0 < prec)%Z) : (emin + prec <= 0)%Z ->
  underflowing (nearest beta prec ties Hprec) (round beta (FLT_exp emin prec) (Znearest ties))
               (/ 2 * bpow beta emin) (generic_format beta (FLT_exp emin prec)).
Proof.
  intros Hemin. assert (Prec_gt_0 prec) by exact Hprec.
  set (r := nearest beta prec ties Hprec). set (format := generic_format beta (FLT_exp emin prec)).
  assert (Add : forall a b, format a -> format b ->
                near r 1 (a + b) (round beta (FLT_exp emin prec) (Znearest ties) (a + b))).
  { intros a b Fa Fb. destruct (FLT_plus_error_N_ex beta emin prec ties a b Fa Fb) as (d & D & ->).
    apply near_of_error. replace ((a + b) * (1 + d) - (a + b)) with (d * (a + b)) by ring.
    apply Rabs_mult_le; [|lra]. eapply Rle_trans; [exact D|apply u_rod1pu_ro_le_u_ro]. }
  split; auto.
  - pose proof (bpow_ge_0 beta emin). split; [lra|]. simpl. unfold u_ro. rewrite bpow_plus_1.
    pose proof (bpow_le beta emin (- prec) ltac:(lia)).
    assert (2 <= IZR beta) by (apply IZR_le; pose proof (radix_gt_1 beta); lia). nra.
  - intros. apply generic_format_round; auto with typeclass_instances.
  - intros z. destruct (error_N_FLT beta emin prec Hprec ties z) as (d & e & D & E & _ & ->).
    replace (z * (1 + d) + e - z) with (d * z + e) by ring. eapply Rle_trans; [apply Rabs_triang|].
    apply Rplus_le_compat; [apply Rabs_mult_le; [exact D|lra]|exact E].
  - intros. now apply Add, generic_format_opp.
Qed.
