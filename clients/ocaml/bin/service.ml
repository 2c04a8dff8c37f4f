(* Whoever answers the requests: the server that was named, or else a child, or else the default server. *)

(* No later request would fare better. *)
exception Unreachable of string

type route = Server of string | Child of Child.t | Default_server

(* The route is chosen at the first request, so a build without matches starts nothing. *)
type t = { route : route Lazy.t; seconds : int  (** How long to wait for an answer. *) }

let default_server : string = "http://127.0.0.1:8080"

let choose ~(seconds : int) : string option -> route = function
  | Some url -> Server url
  | None -> (
      match Child.is_available ~seconds with
      | Ok true -> Child (Child.start ())
      | Ok false -> Default_server
      | Error reason -> raise (Unreachable reason))

let create ~(server : string option) ~(seconds : int) : t = { route = lazy (choose ~seconds server); seconds }

let check ({ route; seconds } : t) (request : Json.t) : Json.t =
  let with_advice reason = reason ^ ", and the PATH has no inhabit that knows `serve --stdio`" in
  let answer =
    match Lazy.force route with
    | Server url -> Http.ask ~seconds ~server:url request
    | Child child -> Child.ask ~seconds child request
    | Default_server -> Result.map_error with_advice (Http.ask ~seconds ~server:default_server request)
  in
  match answer with Ok answer -> answer | Error reason -> raise (Unreachable reason)

let close ({ route; seconds } : t) : unit =
  if Lazy.is_val route then
    match Lazy.force route with Child child -> Child.stop ~seconds child | Server _ | Default_server -> ()
