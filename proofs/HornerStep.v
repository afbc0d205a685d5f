(** One step of compensated Horner evaluation. *)

From Knotary Require Export HornerVariable.

Lemma step_errors s s_low sum term : is_double s -> is_double (high sum) -> is_double (high term) ->
  Rabs s_low <= u * Rabs s -> Rabs (low term) <= u * Rabs (high term) ->
  let next := horner_step reals s s_low sum term in
  let T := Rabs s * Rabs (high sum) + Rabs (high term) in
  let L := Rabs s * Rabs (low sum) in
  Rabs (high next) <= (1 + 3 * u) * T + 3 * eta /\
  Rabs (low next) <= (1 + u) * L + 3.1 * u * T + 9 * eta /\
  Rabs ((high sum + low sum) * (s + s_low) + (high term + low term) - (high next + low next))
    <= 2 * u * L + 11 * u * u * T + 9 * eta.
Proof.
  destruct sum as [H l r], term as [h hl hr]. unfold horner_step. on_reals.
  intros Ds DH Dh Low Term%Rabs_le_inv. set (T := _ + Rabs h).
  assert (ET : T = Rabs s * Rabs H + Rabs h) by easy.
  clearbody T. pose proof eta_pos. pose proof (abs_bounds h).
  pose proof (product_within _ _ _ _ (Rle_refl (Rabs H)) (Rle_refl (Rabs s))).
  pose proof (product_within _ _ _ _ (Rle_refl (Rabs l)) (Rle_refl (Rabs s))).
  pose proof (product_within _ _ _ _ (Rle_refl (Rabs H)) Low).
  pose proof (product_within _ _ _ _ (Rle_refl (Rabs l)) Low).
  pose proof (Rabs_le_inv _ _ (product_error_near H s DH Ds)).
  rewrite sum_error_exact by doubles. set (e := product_error _ _ _) in *. clearbody e. clear Low.
  rounding (H * s) (Rabs s * Rabs H). set (p := RN (H * s)) in *.
  rounding (p + h) ((1 + u) * T + eta). set (f := p + h - RN (p + h)).
  assert (Ef : f = p + h - RN (p + h)) by easy. clearbody f.
  rounding (e + f) (2.01 * u * T + 4 * eta).
  rounding (RN (e + f) + hl) (2.02 * u * T + 6 * eta).
  rounding (H * s_low + RN (RN (e + f) + hl)) (3.03 * u * T + 7 * eta).
  set (rest := RN (H * s_low + _)) in *.
  rounding (l * s + rest) (Rabs s * Rabs l + 3.04 * u * T + 7 * eta).
  repeat split; apply Rabs_le; lra.
Qed.

(** With k steps to go, this bounds what an error E, a low part L and a high part H will add to
    the final error, over |s|^k. *)
Definition potential k E L H := (1 + 4 * k * u) * E + 2.5 * k * u * L + 4 * k * (k + 4) * u * u * H.

(** What term k adds to the bound. *)
Definition share k (a : triple R) := 4 * (k + 1) * (k + 5) * u * u * Rabs (high a) + bound a.

Lemma times_index k z : 0 <= k <= 1000 -> 0 <= z ->
  0 <= z /\ 0 <= k * z <= 1000 * z /\ 0 <= k * k * z <= 1000 * (k * z).
Proof. intros. assert (0 <= k * z) by nra. nra. Qed.

Lemma potential_le k E L H E' L' H' :
  0 <= k -> E <= E' -> L <= L' -> H <= H' -> potential k E L H <= potential k E' L' H'.
Proof.
  intros. unfold potential. repeat apply Rplus_le_compat; apply Rmult_le_compat_l; nra.
Qed.

Lemma potential_step k E L H a d : 0 <= k <= 1000 -> 0 <= E -> 0 <= L -> 0 <= H -> 0 <= d ->
  0 <= bound a ->
  let T := H + Rabs (high a) in
  potential k ((1 + u) * E + bound a + 2 * u * L + 11 * u * u * T + 9 * eta + d)
              ((1 + u) * L + 3.1 * u * T + 9 * eta) ((1 + 3 * u) * T + 3 * eta)
  <= (1 - u) * potential (k + 1) E L H + (1 + 5000 * u) * share k a + 10 * eta + 2 * d.
Proof.
  intros K ?%(times_index k _ K) ?%(times_index k _ K) ?%(times_index k _ K) ?%(times_index k _ K)
    ?%(times_index k _ K) T.
  pose proof (times_index k _ K (Rabs_pos (high a))).
  pose proof (times_index k _ K (Rlt_le _ _ eta_pos)). unfold potential, share, T. lra.
Qed.

(** [sum] stands for y with k steps to go, and its bound falls short by at most [debt]. *)
Definition invariant k (sum : triple R) y debt :=
  is_double (high sum) /\ is_double (low sum) /\ is_double (bound sum) /\ 0 <= bound sum /\
  potential k (Rabs (y - (high sum + low sum))) (Rabs (low sum)) (Rabs (high sum))
  <= bound sum + debt.

(** [term] is coefficient k, with [extra] in its bound. *)
Definition term_for k a extra (term : triple R) :=
  high term = high a /\ low term = low a /\ is_double (bound term) /\ 0 <= bound term /\
  (1 + 6000 * u) * share k a + extra - 4 * eta <= bound term.

Lemma share_nonneg k a : 0 <= k -> 0 <= bound a -> 0 <= share k a.
Proof. intros K R. apply Rplus_le_le_0_compat, R. apply Rmult_le_pos, Rabs_pos. nra. Qed.

Lemma invariant_first k a c extra term :
  0 <= k <= 1000 -> encloses a c -> term_for k a extra term ->
  invariant k term c (4 * eta - extra).
Proof.
  intros K A (Eh & El & Dr & Hr & Bound). pose proof (times_index k _ K (encloses_bound a c A)).
  destruct A as (Dh & Dl & _ & Low & Error). unfold invariant. rewrite Eh, El. repeat split; auto.
  eapply Rle_trans; [apply potential_le; [apply K|exact Error|exact Low|apply Rle_refl]|].
  pose proof (times_index k _ K (Rabs_pos (high a))). unfold potential, share in *. lra.
Qed.

Lemma invariant_step sigma s s_low k sum y debt a c extra term :
  splits sigma s s_low -> 0 <= k <= 1000 -> 0 <= debt -> 0 <= extra ->
  invariant (k + 1) sum y debt -> encloses a c -> term_for k a extra term ->
  invariant k (horner_step reals s s_low sum term) (c + sigma * y)
            ((1 + 2 * u) * debt + 20 * eta + 4 * (eta * Rabs y) - extra / 2).
Proof.
  intros (Ds & _ & Unit & Low & Moved) K Debt Extra (Dh & _ & _ & Hr & Invariant) A
    (Eh & El & _ & Ht & Term).
  pose proof (encloses_bound a c A) as Ra. destruct A as (Da & _ & _ & La & A%Rabs_le_inv).
  destruct (step_errors s s_low sum term) as (High' & Low' & Error); rewrite ?Eh, ?El; auto.
  rewrite Eh in High', Low', Error. rewrite El in Error. apply Rabs_le_inv in Error.
  pose proof (Rabs_pos s) as S. pose proof eta_pos. pose proof (Rmult_le_pos _ _ Hr S).
  destruct (RN_at_least (bound sum * Rabs s + bound term)) as [Nonneg Bound]; [lra|].
  do 3 (split; [apply RN_double|]). split; [exact Nonneg|].
  change (RN _) with (bound (horner_step reals s s_low sum term)) in Bound. clear Nonneg.
  set (next := horner_step _ _ _ _ _) in *. clearbody next. set (E := Rabs (y - _)) in *.
  assert (Hd : 0 <= 2 * (eta * Rabs y)) by (pose proof (Rabs_pos y); nra).
  pose proof (potential_step k (Rabs s * E) (Rabs s * Rabs (low sum))
    (Rabs s * Rabs (high sum)) a _ K
    (Rmult_le_pos _ _ S (Rabs_pos _)) (Rmult_le_pos _ _ S (Rabs_pos _))
    (Rmult_le_pos _ _ S (Rabs_pos _)) Hd Ra) as Step.
  eapply Rle_trans; [eapply Rle_trans; [|exact Step]|]; clear Step.
  - apply potential_le; [apply K| |exact Low'|exact High'].
    assert (Pair : Rabs (s + s_low) <= (1 + u) * Rabs s) by (pose proof (Rabs_triang s s_low); lra).
    pose proof (product_within _ _ _ _ Pair (Rle_refl E)).
    pose proof (product_within _ _ _ _ Moved (Rle_refl (Rabs y))). apply Rabs_le. lra.
  - replace (potential _ _ _ _)
      with (Rabs s * potential (k + 1) E (Rabs (low sum)) (Rabs (high sum)))
      by (unfold potential; ring).
    apply (Rmult_le_compat_l _ _ _ S) in Invariant. apply (Rmult_le_compat_r _ _ _ Debt) in Unit.
    pose proof (Rmult_le_pos _ _ S Debt). pose proof (share_nonneg k a (proj1 K) Ra). lra.
Qed.
