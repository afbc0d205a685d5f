(** A sequence holds a function's derivatives at one point, and [f ** g] those of a product. *)

From Knotary Require Export Sums Bernstein.

Definition derived (f : nat -> R) i := f (S i).

Fixpoint leibniz (f g : nat -> R) (k : nat) : R :=
  match k with
  | O => f O * g O
  | S j => leibniz (derived f) g j + leibniz f (derived g) j
  end.

Infix "**" := leibniz (at level 40, left associativity).

(** The derivatives of 1; a sequence's sizes; and a sequence without its first term. *)
Definition unity (k : nat) := match k with O => 1 | _ => 0 end.
Definition sizes (f : nat -> R) k := Rabs (f k).
Definition later (f : nat -> R) k := match k with O => 0 | _ => f k end.

Definition below (n : nat) (f g : nat -> R) := forall k, (k <= n)%nat -> Rabs (f k) <= g k.

Lemma leibniz_is_derivative (f g : R -> nat -> R) x k :
  (forall i, derivable_pt_lim (fun y => f y i) x (f x (S i))) ->
  (forall i, (i <= k)%nat -> derivable_pt_lim (fun y => g y i) x (g x (S i))) ->
  derivable_pt_lim (fun y => (f y ** g y) k) x ((f x ** g x) (S k)).
Proof.
  revert f g. induction k as [|k IH]; intros f g F G.
  - exact (derivable_pt_lim_mult _ _ _ _ _ (F O) (G O (le_n O))).
  - apply (derivable_pt_lim_plus (fun y => (derived (f y) ** g y) k)
                                 (fun y => (f y ** derived (g y)) k)).
    + apply (IH (fun y => derived (f y))); intros; [apply F|apply G; lia].
    + apply (IH f (fun y => derived (g y))); intros; [apply F|apply G; lia].
Qed.

Lemma leibniz_sum f g k : (f ** g) k = sum i to k, INR (binomial k i) * f i * g (k - i)%nat.
Proof.
  revert f g. induction k as [|k IH]; intros f g; [simpl; ring|].
  cbn [leibniz]. rewrite !IH, (decomp_sum _ (S k)) by lia. cbn [pred].
  set (h i := INR (binomial k i) * f i * g (S k - i)%nat).
  rewrite (sum_eq (fun i => _ * f i * derived g _) h)
    by (intros; unfold h, derived; now rewrite Nat.sub_succ_l).
  rewrite (sum_eq (fun i => INR (binomial (S k) (S i)) * _ * _)
                  (fun i => INR (binomial k i) * derived f i * g (k - i)%nat + h (S i)))
    by (intros; unfold h, derived; cbn [binomial Nat.sub]; rewrite plus_INR; ring).
  rewrite sum_plus, sum_next. unfold h at 3 4.
  rewrite !binomial_0, (binomial_above k (S k)) by lia. simpl. ring.
Qed.

Lemma leibniz_ext k f g f' g' : (forall i, (i <= k)%nat -> f i = f' i) ->
  (forall i, (i <= k)%nat -> g i = g' i) -> (f ** g) k = (f' ** g') k.
Proof. intros F G. rewrite !leibniz_sum. apply sum_eq. intros. now rewrite F, G by lia. Qed.

Lemma leibniz_comm f g k : (f ** g) k = (g ** f) k.
Proof. revert f g. induction k as [|k IH]; intros; simpl; [|rewrite (IH f), (IH _ g)]; ring. Qed.

Lemma leibniz_linear a b f g h k :
  (h ** (fun i => a * f i + b * g i)) k = a * (h ** f) k + b * (h ** g) k.
Proof. rewrite !leibniz_sum, <- !sum_scale, <- sum_plus. apply sum_eq. intros. ring. Qed.

(** The same on either side, for whatever is that combination up to order [k]. *)
Lemma leibniz_right a b f g s h k : (forall i, (i <= k)%nat -> s i = a * f i + b * g i) ->
  (h ** s) k = a * (h ** f) k + b * (h ** g) k.
Proof. intros. rewrite <- leibniz_linear. now apply leibniz_ext. Qed.

Lemma leibniz_left a b f g s h k : (forall i, (i <= k)%nat -> s i = a * f i + b * g i) ->
  (s ** h) k = a * (f ** h) k + b * (g ** h) k.
Proof. rewrite !(leibniz_comm _ h). apply leibniz_right. Qed.

Lemma leibniz_assoc f g h k : (f ** g ** h) k = (f ** (g ** h)) k.
Proof.
  revert f g h. induction k as [|k IH]; intros f g h; [simpl; ring|].
  change ((derived (f ** g) ** h) k + (f ** g ** derived h) k
          = (derived f ** (g ** h)) k + (f ** derived (g ** h)) k).
  rewrite (leibniz_left 1 1 (derived f ** g) (f ** derived g) (derived (f ** g))),
    (leibniz_right 1 1 (derived g ** h) (g ** derived h) (derived (g ** h))), !IH
    by (intros; now rewrite !Rmult_1_l).
  ring.
Qed.

Lemma leibniz_first f g k : (f ** g) k = f O * g k + (later f ** g) k.
Proof.
  rewrite !leibniz_sum. destruct k; [simpl; ring|].
  rewrite !(decomp_sum _ (S k)), binomial_0 by lia. cbn [later Nat.sub INR]. ring.
Qed.

Lemma leibniz_unity g k : (unity ** g) k = g k.
Proof.
  rewrite leibniz_first, leibniz_sum, sum_eq_R0; [simpl; ring|]. intros [|i] _; simpl; ring.
Qed.

Lemma leibniz_below n f g F G : below n f F -> below n g G -> below n (f ** g) (F ** G).
Proof.
  intros Hf Hg k K. rewrite !leibniz_sum. eapply Rle_trans; [apply sum_f_R0_triangle|].
  apply sum_Rle. intros i I. rewrite !Rabs_mult, (Rabs_pos_eq (INR _)), !Rmult_assoc
    by apply pos_INR.
  apply Rmult_le_compat_l; [apply pos_INR|].
  apply Rmult_le_compat; try apply Rabs_pos; [apply Hf|apply Hg]; lia.
Qed.

Lemma below_sizes n f : below n f (sizes f).
Proof. intros k _. apply Rle_refl. Qed.

Definition nonnegative (n : nat) (f : nat -> R) := forall k, (k <= n)%nat -> 0 <= f k.

Lemma below_nonnegative n f F : below n f F -> nonnegative n F.
Proof. intros H k K. specialize (H k K). split_Rabs; lra. Qed.

Lemma leibniz_monotone n f g h k : nonnegative n f -> (forall i, (i <= n)%nat -> g i <= h i) ->
  (k <= n)%nat -> (f ** g) k <= (f ** h) k.
Proof.
  intros F H K. rewrite !leibniz_sum. apply sum_Rle. intros i I.
  apply Rmult_le_compat_l; [apply Rmult_le_pos; [apply pos_INR|apply F]|apply H]; lia.
Qed.

Lemma leibniz_nonnegative n f g : nonnegative n f -> nonnegative n g -> nonnegative n (f ** g).
Proof.
  intros F G k K. eapply Rle_trans; [|exact (leibniz_monotone n f (fun _ => 0) g k F G K)].
  rewrite (leibniz_right 0 0 g g) by (intros; ring). lra.
Qed.

(** If d <= c (f ** d), where c and f are not negative and c (f 0) < 1, then d <= 0. *)
Lemma contraction n c f d : 0 <= c -> nonnegative n f -> c * f O < 1 ->
  (forall k, (k <= n)%nat -> d k <= c * (f ** d) k) -> forall k, (k <= n)%nat -> d k <= 0.
Proof.
  intros C F Small H k. induction k as [k IH] using lt_wf_ind. intros K.
  specialize (H k K). rewrite leibniz_first in H.
  enough ((later f ** d) k <= 0) by nra.
  rewrite leibniz_sum, <- (Rmult_0_l (INR (S k))), <- sum_cte. apply sum_Rle.
  intros [|i] I; cbn [later]; [lra|]. specialize (IH (k - S i)%nat ltac:(lia) ltac:(lia)).
  pose proof (Rmult_le_pos _ _ (pos_INR (binomial k (S i))) (F (S i) ltac:(lia))). nra.
Qed.
