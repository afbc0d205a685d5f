(** The levels of a basis and of its derivatives, on distances that are known to be good. *)

From Knotary Require Import Model.
From Knotary Require Export Derivative SizedSteps.

Local Notation N := Span.N.

(** The triple stands for [y] at depth [m], with [doubt] u^2 of relative error besides. *)
Definition deep (m : nat) (doubt floor y : R) (a : triple R) :=
  exists s, above floor s /\ sized (INR m) (INR m * INR m + doubt) s y a.

(** What multiplies coefficient i: derivative [d] of N_i, or its share in a summation by parts. *)
Definition function_of (by_parts : bool) (d p : nat) t x :=
  match d, p with
  | S e, S q => raise (if by_parts then 0 else -1) p t (dN e q (next t) x)
  | _, _ => dN d p t x
  end.

Lemma function_of_plain d p t x : function_of false d p t x = dN d p t x.
Proof. now destruct d, p. Qed.

Lemma sized_slopes n l e : INR n <= 4096 -> 0 <= l -> 0 <= e ->
  sized l e (INR n) (INR n) (slope reals (whole reals n)) /\
  sized l e (INR n) (- INR n) (slope_down reals (whole reals n)).
Proof.
  intros [-> ?]%whole_exact L E. unfold slope, slope_down. rewrite whole_0. pose proof (pos_INR n).
  split; split; on_reals; auto with double; apply Rabs_le; nra.
Qed.

Section Levels.
Variables (p : nat) (before after : nat -> triple R) (behind ahead : nat -> R).

(** The distances' relative error in u^2; the least ratio of one to a width; 1/(largest width). *)
Variables slack ratio steep : R.

Record measured : Prop := {
  few_levels : INR p <= 500;
  little_slack : 0 <= slack <= 1e14 /\ 2.01 * slack * INR p <= 1e14;
  ratio_range : 0 < ratio <= 1;
  steep_range : 0 < steep <= 1;
  distances_sized : forall k, (k < p)%nat ->
    sized 1.04 slack (behind k) (behind k) (before k) /\
    sized 1.04 slack (ahead k) (ahead k) (after k);
  widths_fit : forall k l, (k < p)%nat -> (l < p)%nat -> let w := behind k + ahead l in
    0 < w /\ steep <= / w /\ above ratio (behind k / w) /\ above ratio (ahead l / w)
}.
Hypothesis Good : measured.

Section Level.
Variables (q : nat) (m doubt floor gain : R).
Hypotheses (Q : (q < p)%nat) (Depth : 0 <= m <= 4000) (Doubt : 0 <= doubt <= 1e14 - 2.01 * slack).
Hypotheses (Floor : 0 < floor <= 1) (Gain : 0 < gain).
Hypotheses (Room : least_size <= floor * steep) (Room' : least_size <= gain * floor).

Definition width_at i := behind (q - i) + ahead i.

Lemma term_sized i s y a sf yf f : (i <= q)%nat ->
  above floor s /\ sized m (m * m + doubt) s y a ->
  above gain (sf / width_at i) /\ sized 1.04 slack sf yf f ->
  above (gain * floor) (sf / width_at i * s) /\
  sized (m + 6.25) (m * m + doubt + 2.01 * slack + 10 * m + 44)
    (sf / width_at i * s) (yf / width_at i * y)
    (product reals f (share_of reals a (plus reals (before (q - i)) (after i)))).
Proof.
  intros I [As A] [Fs F]. destruct Good as [_ [Slack _] _ Steep Distances Widths].
  destruct (Widths (q - i)%nat i) as (W & Inverse & _); try lia. fold (width_at i) in *.
  assert (Above : above (gain * floor) (sf / width_at i * s)) by (apply above_mul; easy || lra).
  split; [exact Above|]. assert (0 <= m * m <= 4000 * 4000) by nra.
  eapply sized_le.
  - eapply sized_product; [| | |exact F|eapply sized_share with (f := slack + 4.1) (w :=
      width_at i)].
    10: exact A.
    1,2,4,5: unfold moderate; lra.
    + replace (sf * _) with (sf / width_at i * s) by (field; lra). eapply above_le; eassumption.
    + exact W.
    + eapply above_le; [exact As|nra].
    + right. nra.
    + eapply above_le; [|exact Room]. apply above_mul; [lra|lra|easy|now right].
    + eapply sized_le; [eapply sized_plus; [|apply (Distances (q - i)%nat)|apply (Distances i)]|..];
        unfold moderate; lia || lra || reflexivity.
  - lra.
  - lra.
  - field. lra.
  - field. lra.
Qed.

Definition blend (up down y : nat -> R) i :=
  match i with O => 0 | S k => up k / width_at k * y k end
  + if (i <=? q)%nat then down i / width_at i * y i else 0.

(** One level adds less than 8 to the depth. *)
Lemma level_sized s y a su yu up sd yd down :
  (forall i, (i <= q)%nat -> above floor (s i) /\ sized m (m * m + doubt) (s i) (y i) (a i)) ->
  (forall i, (i <= q)%nat ->
  above gain (su i / width_at i) /\ sized 1.04 slack (su i) (yu i) (up i)) ->
  (forall i, (i <= q)%nat ->
     above gain (sd i / width_at i) /\ sized 1.04 slack (sd i) (yd i) (down i)) ->
  forall i, (i <= S q)%nat ->
  above (gain * floor) (blend su sd s i) /\
  sized (m + 7.9) ((m + 8) * (m + 8) + doubt + 2.01 * slack) (blend su sd s i) (blend yu yd y i)
        (raise_degree reals before after q up down a i).
Proof.
  intros A Up Down i I. unfold raise_degree, blend. rewrite row_eq by easy.
  pose proof (fun i I => term_sized i _ _ _ _ _ _ I (A i I) (Up i I)) as Rising.
  pose proof (fun i I => term_sized i _ _ _ _ _ _ I (A i I) (Down i I)) as Falling.
  destruct i as [|k]; [|destruct (Nat.leb_spec (S k) q)]; cbn [Nat.leb]; rewrite !row_eq by lia.
  - rewrite !Rplus_0_l. split; [|eapply sized_le]; try apply Falling; lia || lra.
  - split; [apply above_add; [nra|apply Rising|apply Falling]; lia|].
    destruct Good as [_ [Slack _] _ _ _ _]. assert (0 <= m * m <= 4000 * 4000) by nra.
    eapply sized_le; [eapply sized_plus; [|apply Rising|apply Falling]|..];
      unfold moderate; lia || lra.
  - rewrite !Rplus_0_r. split; [|eapply sized_le]; try apply Rising; lia || lra.
Qed.

End Level.

(** The distances are those from [x] to the knots [t] of degree [j]. *)
Definition distances_of j (t : nat -> R) x :=
  forall k, (k < j)%nat -> behind k = x - t (j - k)%nat /\ ahead k = t (S j + k)%nat - x.

Lemma distances_next q t x : distances_of (S q) t x -> distances_of q (next t) x.
Proof.
  intros H k K. unfold next. replace (S (q - k)) with (S q - k)%nat by lia. apply H. lia.
Qed.

Lemma distances_at q t x i : distances_of (S q) t x -> (i <= q)%nat ->
  behind (q - i) = x - t (S i) /\ ahead i = t (S i + S q)%nat - x /\
  width_at q i = t (S i + S q)%nat - t (S i).
Proof.
  intros H I. unfold width_at. rewrite (proj1 (H (q - i)%nat ltac:(lia))), (proj2 (H i ltac:(lia))).
  replace (S q - (q - i))%nat with (S i) by lia.
  replace (S (S q) + i)%nat with (S i + S q)%nat by lia.
  repeat split. ring.
Qed.

Lemma blend_values q t x i : distances_of (S q) t x -> (i <= S q)%nat ->
  blend q (fun k => behind (q - k)) ahead (N q (next t) x) i = N (S q) t x i.
Proof.
  intros H I. unfold blend, Span.N at 3, piece. cbn [Span.up]. fold (piece (S q) t x).
  rewrite piece_next.
  f_equal; [destruct i as [|k]|destruct (Nat.leb_spec i q) as [L|]].
  - unfold piece. rewrite up_dead by lia. ring.
  - destruct (distances_at q t x k H) as (-> & _ & ->); [lia|]. now rewrite piece_next.
  - now destruct (distances_at q t x i H L) as (_ & -> & ->).
  - unfold piece. rewrite up_dead by lia. ring.
Qed.

Lemma blend_slopes (by_parts : bool) q t x y i : distances_of (S q) t x -> (i <= S q)%nat ->
  blend q (fun _ => INR (S q)) (fun _ => - INR (if by_parts then O else S q)) y i
  = raise (if by_parts then 0 else -1) (S q) t y i.
Proof.
  intros H I. unfold blend, raise, steepness. change (i <? S q)%nat with (i <=? q)%nat.
  f_equal; [destruct i as [|k]|destruct (Nat.leb_spec i q) as [L|]]; try ring.
  - destruct (distances_at q t x k H) as (_ & _ & ->); [lia|ring].
  - destruct (distances_at q t x i H L) as (_ & _ & ->).
    destruct by_parts; change (INR 0) with 0; unfold Rdiv; ring.
Qed.

Lemma power_range r n : 0 < r <= 1 -> 0 < r ^ n <= 1.
Proof. intros. induction n; simpl; nra. Qed.

Lemma level_in_range q : (q < p)%nat ->
  0 <= 8 * INR q <= 4000 /\ 0 <= 2.01 * slack * INR q <= 1e14 - 2.01 * slack /\ INR q + 1 <= 500.
Proof.
  intros Q%le_INR. rewrite S_INR in Q. pose proof (pos_INR q). destruct Good as [? ? _ _ _ _].
  repeat split; nra.
Qed.

Definition at_level j := sized (8 * INR j) (8 * INR j * (8 * INR j) + 2.01 * slack * INR j).

Lemma values_sized j : forall t x, (j <= p)%nat -> distances_of j t x ->
  least_size <= ratio ^ j * steep -> forall by_parts i, (i <= j)%nat ->
  above (ratio ^ j) (N j t x i) /\
  at_level j (N j t x i) (N j t x i) (levels reals before after by_parts 0 j i).
Proof.
  unfold at_level. induction j as [|q IH]; intros t x J H Room by_parts i I.
  - replace i with O by lia. change (N 0 t x 0) with (INR 1).
    split; [right|apply sized_slopes]; simpl; lra.
  - destruct (level_in_range q J) as (? & ? & ?).
    destruct Good as [_ [? _] Ratio Steep Sized Widths].
    pose proof (power_range _ q Ratio). cbn [pow] in *. assert (0 < ratio ^ q * steep) by nra.
    assert (0 < ratio * ratio ^ q) by nra.
    destruct (level_sized q (8 * INR q) (2.01 * slack * INR q) (ratio ^ q) ratio)
      with (s := N q (next t) x) (y := N q (next t) x) (a := levels reals before after false 0 q)
           (su := fun k => behind (q - k)) (yu := fun k => behind (q - k))
           (up := fun k => before (q - k)%nat) (sd := ahead) (yd := ahead) (down := after) (i := i)
      as [Above Level]; try easy; try nra.
    + apply IH; [lia|now apply distances_next|nra].
    + intros k K. split; [apply Widths|apply Sized]; lia.
    + intros k K. split; [apply Widths|apply Sized]; lia.
    + rewrite blend_values in * by easy. split; [easy|]. rewrite S_INR.
      eapply sized_le; [eapply sized_resized; [|exact Level]|..]; unfold moderate; nra.
Qed.

Lemma slopes_sized d : forall j t x by_parts, (j <= p)%nat -> distances_of j t x ->
  least_size <= ratio ^ j * steep ^ S d -> exists s, forall i, (i <= j)%nat ->
  above (ratio ^ j * steep ^ d) (s i) /\
  at_level j (s i) (function_of by_parts d j t x i) (levels reals before after by_parts d j i).
Proof.
  induction d as [|e IH]; intros j t x by_parts J H Room.
  { exists (N j t x). unfold function_of, dN. cbn [raised pow] in *.
    rewrite N_lowered_0, Rmult_1_r in *. now apply values_sized. }
  unfold at_level in *. destruct j as [|q].
  { exists (fun _ => INR 0). split; [now left|apply (sized_slopes 0); simpl; lra]. }
  destruct (level_in_range q J) as (? & ? & ?). destruct Good as [_ [? _] Ratio Steep _ Widths].
  pose proof (power_range _ q Ratio). pose proof (power_range _ e Steep).
  set (floor := ratio ^ q * steep ^ e). assert (0 < floor <= 1) by (unfold floor; nra).
  assert (Lower : ratio ^ S q * steep ^ S e = ratio * (steep * floor))
    by (unfold floor; simpl; ring).
  assert (0 < steep * floor) by nra.
  assert (least_size <= floor * steep).
  { replace (_ * _) with (ratio * (steep * floor) * steep) in Room by (unfold floor; simpl; ring).
    assert (0 < ratio * (steep * floor) <= steep * floor) by nra. nra. }
  destruct (IH q (next t) x false) as [s Below];
    [lia|now apply distances_next|unfold floor in *; simpl; lra|].
  rewrite function_of_plain in Below. set (n := if by_parts then O else S q).
  assert (Factor : forall n k, (n <= S q)%nat -> (k <= q)%nat ->
                   above steep (INR n / width_at q k) /\ INR n <= 4096).
  { intros [|l] k L%le_INR K; [split; [left|]; simpl; lra|]. rewrite !S_INR in *.
    destruct (Widths (q - k)%nat k) as (_ & W & _); try lia. pose proof (pos_INR l).
    split; [right; unfold width_at, Rdiv; nra|lra]. }
  assert (n <= S q)%nat by (unfold n; destruct by_parts; lia).
  exists (blend q (fun _ => INR (S q)) (fun _ => INR n) s). intros i I.
  edestruct (level_sized q (8 * INR q) (2.01 * slack * INR q) floor steep)
    with (su := fun _ : nat => INR (S q)) (yu := fun _ : nat => INR (S q))
         (up := fun _ : nat => slope reals (whole reals (S q)))
         (sd := fun _ : nat => INR n) (yd := fun _ : nat => - INR n)
         (down := fun _ : nat => slope_down reals (whole reals n)) (i := i) (8 := Below)
    as [Above Level]; try easy; try lra.
  1,2: intros k K; split; [now apply Factor|apply sized_slopes; [now apply (Factor _ k)|lra..]].
  split; [eapply above_le; [exact Above|nra]|].
  eapply sized_le; [exact Level|rewrite S_INR; lra..|reflexivity|now apply (blend_slopes _ _ _ x)].
Qed.

End Levels.
