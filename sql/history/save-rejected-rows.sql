INSERT INTO {{table}} (id, part, repository, project, action, login, login_source, expires_at, data)
VALUES ($1, $2, $3, $4, $5, $6, $7, now() + make_interval(secs => $8), $9)
