(** Sums of products, along any number of axes, and the ball that encloses them. *)

From Knotary Require Export SizedDistances Balls.

Lemma deep_le m d f y a m' d' f' y' :
  deep m d f y a -> (m <= m')%nat -> d <= d' -> f' <= f -> y = y' -> deep m' d' f' y' a.
Proof.
  intros (s & Above & A) M%le_INR D F Y. exists s. split; [eapply above_le; eassumption|].
  pose proof (pos_INR m). eapply sized_le; [exact A|nra..].
Qed.

Lemma INR_sum_depth a b n : INR (sum_depth a b (S n)) = INR a + INR b + INR n + 3.
Proof. unfold sum_depth. rewrite !plus_INR, S_INR. simpl. ring. Qed.

(** The depths and doubts within which the lemmas hold. *)
Definition shallow (m : nat) (doubt : R) := INR m <= 4000 /\ 0 <= doubt <= 2.9e14.

Lemma products_deep ma mb da db fa fb y z a b n :
  shallow (sum_depth ma mb (S n)) (da + db) -> INR n <= 1000 -> 0 <= da -> 0 <= db ->
  0 < fa -> 0 < fb -> least_size <= fa * fb ->
  (forall k, (k <= n)%nat -> deep ma da fa (y k) (a k)) ->
  (forall k, (k <= n)%nat -> deep mb db fb (z k) (b k)) ->
  deep (sum_depth ma mb (S n)) (da + db) (fa * fb) (sum k to n, y k * z k) (products reals a b n).
Proof.
  unfold deep at 3, shallow. rewrite INR_sum_depth. intros [Depth Doubt] Few Da Db Fa Fb Room A B.
  pose proof (pos_INR ma). pose proof (pos_INR mb). set (m := INR ma + INR mb) in *.
  assert (Term : forall k, (k <= n)%nat -> exists s, above (fa * fb) s /\
    sized (m + 1.01) ((m + 3) * (m + 3) + (da + db)) s (y k * z k) (product reals (a k) (b k))).
  { intros k K. destruct (A k K) as (s & ? & Sa), (B k K) as (t & ? & Sb). pose proof (pos_INR n).
    assert (above (fa * fb) (s * t)) by (apply above_mul; easy || lra). exists (s * t).
    split; [easy|]. unfold m in *.
    eapply sized_le; [eapply sized_product; [| |eapply above_le|exact Sa|exact Sb]|..];
      unfold moderate; eassumption || nra. }
  assert (0 <= m) by (unfold m; lra). clear A B. clearbody m.
  enough (exists s, above (fa * fb) s /\
    sized (m + 1.01 + 1.001 * INR n) ((m + INR n + 3) * (m + INR n + 3) + (da + db)) s
          (sum k to n, y k * z k) (products reals a b n)) as (s & ? & Sum).
  { exists s. split; [easy|]. eapply sized_le; [exact Sum|lra..]. }
  induction n as [|n IH].
  - destruct (Term O) as (s & ? & First); [easy|]. exists s. split; [easy|].
    eapply sized_le; [exact First|simpl; lra..].
  - rewrite S_INR in *. pose proof (pos_INR n). destruct IH as (s & ? & Sum); auto; try lra.
    destruct (Term (S n)) as (t & ? & Last); [easy|]. exists (s + t).
    split; [apply above_add; easy || nra|].
    eapply sized_le; [eapply sized_plus; [|exact Sum|eapply sized_le; [exact Last|..]]|..];
      try reflexivity; unfold moderate; nra.
Qed.

(** A pair of [pair_net.c] that holds [y], with [doubt] u^2 of relative error besides. *)
Definition least_coefficient := bpow radix2 (-200).
Record coefficient (doubt y : R) (c : R * R) : Prop := {
  coefficient_doubles : is_double (fst c) /\ is_double (snd c);
  coefficient_low : Rabs (snd c) <= u * Rabs (fst c);
  coefficient_error : Rabs (fst c + snd c - y)
    <= (9 + doubt) * (u * u) * (1 + 2 * u) * Rabs (fst c);
  coefficient_range : above least_coefficient (Rabs (fst c))
}.

Lemma coefficient_deep d y c : 0 <= d <= 2.9e14 -> coefficient d y c ->
  deep pair_depth d least_coefficient y (of_pair reals c).
Proof.
  intros D [[] Low Error Range]. pose proof (Rabs_pos (fst c)) as P.
  assert (Near : Rabs y <= (1 + 2 * u) * Rabs (fst c)).
  { assert (d * Rabs (fst c) <= 2.9e14 * Rabs (fst c)) by nra.
    set (k := d * Rabs (fst c)) in *. assert (Rabs (fst c + snd c - y) <= u / 2 * Rabs (fst c))
      by (unfold k in *; lra). clear Error Range. split_Rabs; lra. }
  exists ((1 + 2 * u) * Rabs (fst c)). split; [unfold above in *; lra|].
  replace (INR pair_depth) with 3 by (simpl; lra). unfold of_pair.
  split; unfold upto; on_reals; auto with double; try lra; apply Rabs_le; lra.
Qed.

(** The ball holds the number, with the roundings of its own radius. *)
Lemma enclose_sound m d f y a doubt : deep m d f y a -> least_size <= f -> (1 <= m)%nat ->
  shallow m d -> (1 - 2 * u) * d * (u * u) <= doubt -> encloses (enclose reals a m doubt) y.
Proof.
  intros (s & Above & A) Room One%le_INR [Depth D] Doubt. simpl in One.
  pose proof (sized_nonnegative _ _ _ _ _ A). destruct A as [(? & ? & ?) _ _ Size Error].
  unfold enclose. rewrite in_units, mult_IZR, <- INR_IZR_INZ.
  2: { rewrite INR_IZR_INZ in Depth. apply le_IZR in Depth. nia. }
  unfold encloses. on_reals. repeat split; auto using sum_error_small with double.
  rewrite sum_error_exact, (RN_exact (IZR _ * _)) by (easy || now apply double_constant).
  replace (y - _) with (- (high a + low a - y)) by ring. rewrite Rabs_Ropp.
  eapply Rle_trans; [exact Error|]. apply Rabs_le_inv in Size.
  assert (1 <= INR m * INR m) by nra. assert (INR m * s <= 4000 * s) by nra.
  set (e := INR m * INR m + d). assert (1 <= e) by (unfold e; lra).
  pose proof least_size_small. set (inflate := IZR _ * _).
  assert (Inflate : inflate = 1 + 8192 * u) by (unfold inflate; simpl; lra).
  set (first := RN (_ + doubt)). set (second := RN (first * inflate)).
  assert ((1 - 2 * u) * ((1 - 2 * u) * e * (u * u)) <= first)
    by (apply RN_loses; unfold e in *; lra).
  assert ((1 - 2 * u) * ((1 + 8000 * u) * e * (u * u)) <= second)
    by (apply RN_loses; rewrite ?Inflate; lra).
  assert (s <= e * s) by nra.
  eapply Rle_trans; [|apply (RN_loses ((1 - 4000 * u) * s * ((1 + 7000 * u) * e * (u * u))))].
  - lra.
  - split; [lra|]. apply Rmult_le_compat; lra.
  - destruct Above as [->|]; [left|right]; lra.
Qed.

(** ** Any number of axes *)

Definition function_along (d : direction) :=
  dN (its_order d) (its_degree d) (its_knot d) (its_x d).

(** The true value: a mixed derivative of the tensor-product spline with the coefficients [c]. *)
Fixpoint tensor (truth : list direction) (c : list nat -> R) :=
  match truth with
  | [] => c []
  | d :: rest => sum i to (its_degree d), function_along d i * tensor rest (fun js => c (i :: js))
  end.

Fixpoint tensor_function (truth : list direction) (index : list nat) :=
  match truth with
  | [] => 1
  | d :: rest => function_along d (hd O index) * tensor_function rest (tl index)
  end.

(** The pairs of [net] hold [c]; or along an axis that is summed by parts, its differences, where
    any number may stand before the first. *)
Fixpoint represents {T} (stands : R -> T * T -> Prop) (axes : list (task T)) c net :=
  match axes with
  | [] => stands (c (@nil nat)) (net (@nil nat))
  | a :: rest => exists origin, forall i, (i <= degree a)%nat ->
      represents stands rest
        (fun js => if differenced a
                   then c (i :: js) - match i with O => origin js | S k => c (k :: js) end
                   else c (i :: js))
        (fun js => net (i :: js))
  end.

Lemma tensor_minus truth : forall c c',
  tensor truth (fun js => c js - c' js) = tensor truth c - tensor truth c'.
Proof.
  induction truth as [|d rest IH]; intros; [easy|]. cbn [tensor]. rewrite <- minus_sum.
  apply sum_eq. intros. rewrite IH. ring.
Qed.

Lemma summed_by_parts d p t x c origin : d <> O ->
  sum i to p, function_of true d p t x i * (c i - match i with O => origin | S k => c k end)
  = sum i to p, dN d p t x i * c i.
Proof.
  destruct d as [|e], p as [|q]; try easy; intros _; [unfold function_of, dN; simpl; ring|].
  rewrite <- function_of_plain. cbn [function_of].
  do 2 (rewrite (sum_eq _ _ _ (fun i _ => Rmult_comm (raise _ _ _ _ i) _)), raise_adjoint).
  apply sum_eq. intros. unfold difference. ring.
Qed.

(** What the axes make of the doubt and of the floor. *)
Fixpoint doubt_of (axes : list (task R)) :=
  match axes with
  | [] => 0
  | a :: rest => match measure reals a with Some d => in_u2 d | None => 0 end + doubt_of rest
  end.

Fixpoint floors_of (axes : list (task R)) :=
  match axes with [] => 1 | a :: rest => floor_of a * floors_of rest end.

Definition accepted a truth := guarded a /\ describes a truth /\ measure reals a <> None.

Lemma accepted_axis a truth : accepted a truth ->
  INR (degree a) <= 256 /\ 0 < floor_of a <= 1 /\ exists d, measure reals a = Some d /\
  0 <= in_u2 d <= 7e13 /\ forall i, (i <= degree a)%nat ->
  deep (basis_depth (degree a)) (in_u2 d) (floor_of a)
       (function_of (differenced a) (order a) (degree a) (its_knot truth) (its_x truth) i)
       (basis reals a i).
Proof.
  intros (G & D & Passed). do 2 (split; [now apply guarded_ranges|]).
  destruct (measure reals a) as [d|] eqn:E; [|easy]. exists d.
  destruct (basis_deep _ _ _ G D E). unfold in_u2 at 1 2. repeat split; easy || lra.
Qed.

Lemma accepted_ranges axes truth : Forall2 accepted axes truth ->
  0 <= doubt_of axes <= 7e13 * INR (length axes) /\ 0 < floors_of axes <= 1.
Proof.
  induction 1 as [|a ? ? ? A]; cbn [doubt_of floors_of length]; [simpl; lra|].
  destruct (accepted_axis _ _ A) as (_ & ? & d & -> & ? & _). rewrite S_INR. nra.
Qed.

Lemma contract_deep dc axes truth : Forall2 accepted axes truth -> 0 <= dc ->
  shallow (depth_of axes) (doubt_of axes + dc) ->
  least_size <= floors_of axes * least_coefficient ->
  forall c net, represents (coefficient dc) axes c net ->
  deep (depth_of axes) (doubt_of axes + dc) (floors_of axes * least_coefficient) (tensor truth c)
       (contract reals axes net).
Proof.
  intros All Dc. induction All as [|a t axes truth A All IH]; intros [Depth Doubt] Room c net Net.
  { cbn [doubt_of floors_of] in *. rewrite Rplus_0_l, Rmult_1_l in *. now apply coefficient_deep. }
  destruct (accepted_axis _ _ A) as (? & ? & d & E & ? & Basis), (accepted_ranges _ _ All) as [? ?].
  destruct Net as [origin Net]. cbn [doubt_of floors_of depth_of] in *. rewrite E in *.
  assert (0 < least_coefficient) by apply bpow_gt_0. rewrite Rplus_assoc, Rmult_assoc in *.
  assert (0 < floors_of axes * least_coefficient) by nra.
  eapply deep_le; [apply products_deep with (8 := Basis)|apply le_n|apply Rle_refl..|].
  8: { intros k K. apply IH, (Net k K); [split; [|lra]|nra]. rewrite INR_sum_depth in Depth.
       pose proof (pos_INR (degree a)). pose proof (pos_INR (basis_depth (degree a))). lra. }
  all: try easy; try lra.
  destruct A as (_ & [P O _ _ _ _ Parts _] & _). cbn [tensor]. unfold function_along.
  rewrite <- P, <- O. destruct (differenced a); [|now rewrite function_of_plain].
  rewrite <- (summed_by_parts _ _ _ _ _ (tensor truth origin)) by auto.
  apply sum_eq. intros [|i] _; now rewrite tensor_minus.
Qed.

Fixpoint picks (axes : list (task R)) (index : list nat) :=
  match axes with
  | [] => True
  | a :: rest => differenced a = false /\ (hd O index <= degree a)%nat /\ picks rest (tl index)
  end.

Lemma picked a t i : accepted a t -> differenced a = false ->
  function_of (differenced a) (order a) (degree a) (its_knot t) (its_x t) i = function_along t i.
Proof. intros (_ & [-> -> _ _ _ _ _ _] & _) ->. now rewrite function_of_plain. Qed.

Lemma product_deep ma mb da db fa fb y z a b :
  shallow (sum_depth ma mb 1) (da + db) -> 0 <= da -> 0 <= db -> 0 < fa -> 0 < fb ->
  least_size <= fa * fb -> deep ma da fa y a -> deep mb db fb z b ->
  deep (sum_depth ma mb 1) (da + db) (fa * fb) (y * z) (product reals a b).
Proof.
  intros. apply (products_deep _ _ _ _ _ _ (fun _ => y) (fun _ => z) (fun _ => a) (fun _ => b) O);
    auto. simpl. lra.
Qed.

Lemma shallow_le m d m' d' : shallow m d -> (m' <= m)%nat -> 0 <= d' <= d -> shallow m' d'.
Proof. unfold shallow. intros ? ?%le_INR ?. lra. Qed.

Lemma depth_of_least {T} (axes : list (task T)) : (3 <= depth_of axes)%nat.
Proof. destruct axes; [apply le_n|]. cbn [depth_of]. unfold sum_depth. lia. Qed.

Lemma times_functions_deep axes truth : Forall2 accepted axes truth -> forall index m d f y so_far,
  picks axes index -> 0 <= d -> 0 < f -> shallow (m + depth_of axes - 3) (d + doubt_of axes) ->
  least_size <= f * floors_of axes -> deep m d f y so_far ->
  deep (m + depth_of axes - 3) (d + doubt_of axes) (f * floors_of axes)
       (y * tensor_function truth index) (times_functions reals so_far axes index).
Proof.
  induction 1 as [|a t axes truth A All IH];
    intros index m d f y so_far Picks D F Shallow Room Deep.
  { eapply deep_le; [exact Deep|simpl; unfold pair_depth; lia || lra..]. }
  destruct (accepted_axis _ _ A) as (_ & ? & e & E & ? & Basis), (accepted_ranges _ _ All) as [? ?].
  destruct Picks as (Plain & I & Picks). specialize (Basis _ I).
  rewrite (picked _ t) in Basis by easy.
  cbn [doubt_of floors_of depth_of tensor_function times_functions] in *. rewrite E in *.
  assert (0 < f * floor_of a) by nra. pose proof (depth_of_least axes).
  eapply deep_le; [eapply IH; [..|apply product_deep with (7 := Deep) (8 := Basis)]|..];
    try (eapply shallow_le; [exact Shallow|..]); unfold sum_depth; easy || lia || nra.
Qed.

(** The doubts, as the C code adds them up, cover those of the axes. *)
Lemma measure_double a d : measure reals a = Some d -> is_double d.
Proof.
  unfold measure, raw_doubt.
  destruct (_ =? _)%nat; [|destruct (_ && _); [destruct all_doubles|easy]];
    intros [= <-]; apply RN_double.
Qed.

Lemma doubts_cover axes truth : Forall2 accepted axes truth -> forall start total,
  INR (length axes) <= 100 -> is_double start -> 0 <= start ->
  doubts reals start axes = Some total ->
  is_double total /\
  (1 - INR (length axes) / 10000) * (start + doubt_of axes * (u * u) / 0.99) <= total.
Proof.
  induction 1 as [|a t axes truth A All IH]; intros start total Few Double Start.
  { intros [= <-]. split; [easy|simpl; lra]. }
  destruct (accepted_axis _ _ A) as (_ & _ & d & E & D & _), (accepted_ranges _ _ All) as [? _].
  cbn [doubts doubt_of length] in *. rewrite E, S_INR in *. unfold in_u2 in *. on_reals.
  set (next := Nat.iter _ _ _). apply measure_double in E.
  assert (is_double next /\ (1 - u) * (start + d) <= next) as [? ?].
  { unfold next. destruct A as (_ & [_ _ _ _ _ _ _ Runs] & _).
    induction Runs as [|n _ []]; simpl Nat.iter; (split; [apply RN_double|]).
    - pose proof (add_error start d Double E) as L%Rabs_le_inv. rewrite Rabs_pos_eq in L; lra.
    - eapply Rle_trans; [eassumption|]. apply RN_above; easy || lra. }
  intros [? Total]%IH; try easy; try lra. split; [easy|]. eapply Rle_trans; [|exact Total].
  pose proof (pos_INR (length axes)). nra.
Qed.
