(** Cox-de Boor with gradual underflow: the relative bound, plus a few subnormal units. *)

From Flocq Require Import Core Relative Plus_error.
From Knotary Require Export Componentwise.

(** First for any rounding [f] that may also miss by [eta], though not when it adds or
    subtracts two of its own numbers. [r] supplies only the unit roundoff. *)
Section Abstract.
Variables (r : rounding) (f : R -> R) (eta : R) (number : R -> Prop).
Hypothesis eta_small : 0 <= 2 * eta <= u r.
Hypothesis f_number : forall z, number (f z).
Hypothesis f_error : forall z, Rabs (f z - z) <= u r * Rabs z + eta.
Hypothesis f_add : forall a b, number a -> number b -> near r 1 (a + b) (f (a + b)).
Hypothesis f_sub : forall a b, number a -> number b -> near r 1 (a - b) (f (a - b)).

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
  pose proof (f_error b). pose proof (v_ge_1 r). pose proof (u_range r). nra.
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
  unfold encloses. intros. split; apply (near_div r 1 1); apply f_sub; auto;
    apply knots_numbers; lia.
Qed.

(** What underflow adds to the errors of all the values of degree [j] together. *)
Definition budget j := INR j * (INR p + 2) * (2 * eta) * v ^ (6 * j).

Lemma budget_step j E : 0 <= E <= budget j ->
  (v ^ 5 + 2 * eta * v ^ 2) * E + 2 * eta * (v ^ 2 * v ^ (5 * j) + v * (INR p + 1)) <= budget (S j).
Proof.
  intros H. pose proof (v_u r). destruct (v_ge_1 r) as [_ V]. pose proof (pos_INR p).
  pose proof (vk_ge_1 r 2). pose proof (vk_le r 2 6 ltac:(lia)).
  assert (Growth : v ^ 5 + 2 * eta * v ^ 2 <= v ^ 6).
  { replace (v ^ 5) with (v ^ 5 * (v * (1 - u r))) by nra.
    assert (2 * eta * v ^ 2 <= u r * v ^ 6) by (apply Rmult_le_compat; lra). lra. }
  pose proof (vk_le r (2 + 5 * j) (6 * S j) ltac:(lia)) as V1. rewrite pow_add in V1.
  pose proof (vk_le r 1 (6 * S j) ltac:(lia)) as V2. rewrite pow_1 in V2.
  replace (budget (S j)) with (v ^ 6 * budget j + 2 * eta * (v ^ (6 * S j) * (INR p + 2))).
  - apply Rplus_le_compat; [|apply Rmult_le_compat_l; [lra|]].
    + pose proof (vk_ge_1 r 5). apply Rmult_le_compat; try lra. nra.
    + set (g := v ^ (6 * S j)) in *. assert (v * (INR p + 1) <= g * (INR p + 1)) by nra. lra.
  - unfold budget. rewrite S_INR. replace (6 * S j)%nat with (6 + 6 * j)%nat by lia.
    rewrite pow_add. ring.
Qed.

Lemma triangle_within j : (j <= p)%nat -> exists e : nat -> R,
  (forall i, 0 <= e i) /\ sum_f_R0 e p <= budget j /\
  forall i, (p - j <= i <= p)%nat ->
    within (v ^ (5 * j) * piece j i + e i) (piece j i) (piece j i) (computed j i).
Proof.
  induction j; intros J.
  { exists (fun _ => 0). split; [intros; lra|].
    split; [rewrite sum_cte; unfold budget; simpl; lra|].
    intros i I. unfold Span.piece. simpl. destruct Nat.eq_dec; [|lia]. split; split_Rabs; lra. }
  destruct IHj as (e & Positive & Total & IH); [lia|].
  set (mass i := v ^ (5 * j) * piece j i + e i).
  set (spill i := eta * (v ^ 2 * mass i + v)).
  assert (Spill : forall i, 0 <= spill i).
  { intros i. pose proof (piece_nonnegative p t x Hspan j i ltac:(lia)). pose proof (Positive i).
    pose proof (vk_ge_1 r (5 * j)). pose proof (v_ge_1 r). pose proof (vk_ge_1 r 2).
    assert (0 <= mass i) by (unfold mass; nra). apply Rmult_le_pos; [lra|nra]. }
  set (share (factor : nat -> nat -> R) i :=
    if le_dec (p - j) i then if le_dec i p then v ^ 5 * factor i (i + S j)%nat * e i + spill i
    else 0 else 0).
  assert (Shares : forall i, 0 <= share rise i /\ 0 <= share fall i /\
                             share rise i + share fall i <= v ^ 5 * e i + 2 * spill i).
  { intros i. pose proof (Spill i). pose proof (Positive i). pose proof (vk_ge_1 r 5).
    assert (0 <= v ^ 5 * e i) by (apply Rmult_le_pos; lra).
    unfold share. repeat destruct le_dec; try lra.
    destruct (factors p t x Hspan i (i + S j)) as (? & ? & Sum); [unfold encloses; lia|].
    rewrite Sum in *. set (g := v ^ 5) in *. repeat split; nra. }
  exists (fun i => share rise i + share fall (S i)). split; [|split].
  - intros i. pose proof (Shares i). pose proof (Shares (S i)). lra.
  - rewrite sum_plus, (sum_next (share fall)).
    replace (share fall (S p)) with 0 by (unfold share; repeat destruct le_dec; auto; lia).
    assert (H : sum i to p, (share rise i + share fall i) <=
                sum i to p, ((v ^ 5 + 2 * eta * v ^ 2) * e i
                             + 2 * eta * v ^ 2 * v ^ (5 * j) * piece j i + 2 * eta * v)).
    { apply sum_Rle. intros i _. destruct (Shares i) as (_ & _ & H). unfold spill, mass in H. lra. }
    rewrite !sum_plus, sum_cte, !sum_scale, S_INR in H.
    change (sum i to p, piece j i) with (sum_f_R0 (piece j) p) in H.
    rewrite piece_sum in H by (auto; lia).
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
    + eapply within_eq; [eapply within_near; [|apply f_add; apply f_number]|..];
        [apply within_add; [apply Same|apply Next]; lia|apply Req_le|..]; ring.
    + rewrite !(up_dead _ _ _ j (S i)) by lia.
      eapply within_eq; [eapply within_near; [apply Same; lia|apply Unrounded]|apply Req_le|..];
        ring.
Qed.

Lemma abstract_underflow_error i : (i <= p)%nat -> INR (6 * p) * u r < 1 ->
  Rabs (cox_de_boor A p t x i - N p t x i) <=
  gamma (u r) (5 * p) * N p t x i + INR p * (INR p + 2) * (2 * eta) * (1 + gamma (u r) (6 * p)).
Proof.
  intros I K. destruct (triangle_within p (le_n _)) as (e & Positive & Total & H).
  destruct (H i ltac:(lia)) as [_ E]. eapply Rle_trans; [exact E|]. fold (N p t x).
  pose proof (term_le_sum e p i (fun i _ => Positive i) I).
  pose proof (N_nonnegative p t x Hspan i). pose proof (vk_gamma r _ K). pose proof (pos_INR p).
  assert (v ^ (5 * p) - 1 <= gamma (u r) (5 * p)).
  { apply vk_gamma. pose proof (le_INR (5 * p) (6 * p) ltac:(lia)). pose proof (u_range r). nra. }
  assert (budget p <= INR p * (INR p + 2) * (2 * eta) * (1 + gamma (u r) (6 * p))).
  { apply Rmult_le_compat_l; [apply Rmult_le_pos; nra|lra]. }
  nra.
Qed.

End Abstract.

(** Flocq's format with subnormal numbers, the least of which is beta^emin. *)
Theorem cox_de_boor_underflow_error beta prec emin ties p t x i :
  (0 < prec)%Z -> (emin + prec <= 0)%Z ->
  let format := generic_format beta (FLT_exp emin prec) in
  let A := rounded_by (round beta (FLT_exp emin prec) (Znearest ties)) in
  let u := u_ro beta prec in
  span p t x -> (forall k, (k <= 2 * p + 1)%nat -> format (t k)) -> format x ->
  (i <= p)%nat -> INR (6 * p) * u < 1 ->
  Rabs (cox_de_boor A p t x i - N p t x i) <=
  gamma u (5 * p) * N p t x i + INR p * (INR p + 2) * bpow beta emin * (1 + gamma u (6 * p)).
Proof.
  intros Hprec Hemin format A u' Hspan Knots X I K. assert (Prec_gt_0 prec) by exact Hprec.
  set (r := nearest beta prec ties Hprec).
  assert (Add : forall a b, format a -> format b ->
                near r 1 (a + b) (round beta (FLT_exp emin prec) (Znearest ties) (a + b))).
  { intros a b Fa Fb. destruct (FLT_plus_error_N_ex beta emin prec ties a b Fa Fb) as (d & D & ->).
    apply near_of_error. replace ((a + b) * (1 + d) - (a + b)) with (d * (a + b)) by ring.
    apply Rabs_mult_le; [|lra]. eapply Rle_trans; [exact D|apply u_rod1pu_ro_le_u_ro]. }
  replace (bpow beta emin) with (2 * (/ 2 * bpow beta emin)) by field.
  apply (abstract_underflow_error r _ _ format); auto.
  - pose proof (bpow_ge_0 beta emin). split; [lra|]. simpl. unfold u_ro. rewrite bpow_plus_1.
    pose proof (bpow_le beta emin (- prec) ltac:(lia)).
    assert (2 <= IZR beta) by (apply IZR_le; pose proof (radix_gt_1 beta); lia). nra.
  - intros. apply generic_format_round; auto with typeclass_instances.
  - intros z. destruct (error_N_FLT beta emin prec Hprec ties z) as (d & e & D & E & _ & ->).
    replace (z * (1 + d) + e - z) with (d * z + e) by ring. eapply Rle_trans; [apply Rabs_triang|].
    apply Rplus_le_compat; [apply Rabs_mult_le; [exact D|lra]|exact E].
  - intros. now apply Add, generic_format_opp.
Qed.
