package org.flexhedra.persistence;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.service.plans.PlanQueue;
import org.flexhedra.service.plans.PlanState;

/** The queue, with times by the database's clock, which all replicas share. */
@ApplicationScoped
@Transactional
@StorageErrors
class PostgresPlanQueue implements PlanQueue {
  private static final String HELD = " where id = ?1 and attempt = ?2 and state = 'RUNNING'";

  private final PostgresPlans plans;

  PostgresPlanQueue(PostgresPlans plans) {
    this.plans = plans;
  }

  @Override
  public Optional<PlanJob> claim() {
    return claim(false);
  }

  @Override
  public Optional<PlanJob> claimSmall() {
    return claim(true);
  }

  private Optional<PlanJob> claim(boolean onlySmall) {
    Sql.lock("claim");
    Optional<UUID> next =
        Sql.first(
            UUID.class,
            """
            select p.id from plan p join tenant t on t.id = p.tenant_id
            where p.state = 'QUEUED'
              and t.max_running > (select count(*) from plan r where r.tenant_id = t.id and r.state = 'RUNNING')
            and (not ?1 or p.small and not exists
              (select from plan r where r.tenant_id = t.id and r.state = 'RUNNING' and r.small))
            order by t.served_at nulls first, p.created_at limit 1 for no key update of p\
            """,
            onlySmall);
    next.ifPresent(
        id -> {
          Sql.update(
              "update plan set state = 'RUNNING', attempt = attempt + 1, alive_at = now(), progress"
                  + " = null where id = ?1",
              id);
          Sql.update(
              "update tenant set served_at = clock_timestamp() where id = (select tenant_id from"
                  + " plan where id = ?1)",
              id);
        });
    return next.flatMap(plans::findByIdOptional).map(PlanRow::toRecord);
  }

  @Override
  public boolean renew(PlanJob plan, String progress) {
    return Sql.update(
            "update plan set alive_at = now(), progress = ?3" + HELD,
            plan.id(),
            plan.attempt(),
            progress)
        > 0;
  }

  @Override
  public boolean finish(PlanJob plan, String summary) {
    return Sql.update(
            "update plan set state = 'DONE', summary = ?3, finished_at = now()" + HELD,
            plan.id(),
            plan.attempt(),
            summary)
        > 0;
  }

  @Override
  public boolean fail(PlanJob plan, String error) {
    return Sql.update(
            "update plan set state = 'FAILED', error = ?3, finished_at = now()" + HELD,
            plan.id(),
            plan.attempt(),
            error.replace('\0', ' '))
        > 0;
  }

  @Override
  public void release(PlanJob plan) {
    Sql.update("update plan set state = 'QUEUED'" + HELD, plan.id(), plan.attempt());
  }

  @Override
  public long waiting() {
    return plans.count("state", PlanState.QUEUED);
  }

  @Override
  public void recover(Duration lease) {
    Sql.lock("recover");
    Sql.update(
        """
        update plan set crashes = crashes + 1,
          state = case when crashes + 1 < ?2 then 'QUEUED' else 'FAILED' end,
          error = case when crashes + 1 >= ?2 then 'The service stopped each time it ran this ' || lower(kind) || '. Ask its operator.' end,
          finished_at = case when crashes + 1 >= ?2 then now() end
        where state = 'RUNNING' and alive_at < now() - make_interval(secs => ?1)\
        """,
        lease.toSeconds(),
        MOST_CRASHES);
  }

  @Override
  public void expire(Duration keep) {
    Sql.lock("expire");
    Sql.update(
        "delete from plan where finished_at < now() - make_interval(secs => ?1)", keep.toSeconds());
    Sql.update(
        """
        delete from plan_file f using plan p where p.id = f.plan_id and f.attempt > 0
          and (f.attempt < p.attempt or p.state in ('FAILED', 'CANCELLED'))\
        """);
    Sql.update(
        """
        delete from upload u where not exists (select from fleet where upload_id = u.id)
          and not exists (select from plan where upload_id = u.id)\
        """);
    Sql.update("delete from sign_in where expires_at < now()");
    Sql.update("delete from repeat_guard where created_at < now() - interval '1 day'");
  }
}
