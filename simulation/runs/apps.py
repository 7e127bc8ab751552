from django.apps import AppConfig


class RunsConfig(AppConfig):
    name = "simulation.runs"

    def ready(self) -> None:
        from jobs.kinds import register
        from simulation.runs import plan, preview
        from wearwise import montecarlo

        register(
            plan.KIND,
            plan.simulation_plan,
            render_preview=preview.render_preview,
            warm_up_plan=montecarlo.warm_up,
            warm_up_preview=preview.warm_up,
        )
