(* Whoever answers the requests: the server that was named, or else a child, or else the default server. *)

(* No later request would fare better. *)
exception Unreachable of string

type route = Server of string | Child of Child.t | Default_server

(* The route is chosen at the first request, so a build without matches starts nothing. *)
type t = route Lazy.t

let default_server : string = "http://127.0.0.1:8080"

let create ~(server : string option) : t =
  lazy
    (match server with
    | Some url -> Server url
    | None -> if Child.is_available () then Child (Child.start ()) else Default_server)

let check (service : t) (request : Json.t) : Json.t =
  let with_advice reason = reason ^ ", and the PATH has no inhabit that knows `serve --stdio`" in
  let answer =
    match Lazy.force service with
    | Server url -> Http.ask ~server:url request
    | Child child -> Child.ask child request
    | Default_server -> Result.map_error with_advice (Http.ask ~server:default_server request)
  in
  match answer with Ok answer -> answer | Error reason -> raise (Unreachable reason)

let close (service : t) : unit =
  if Lazy.is_val service then
    match Lazy.force service with Child child -> ignore (Child.stop child) | Server _ | Default_server -> ()
